import type { Selection } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import type { FieldInfo } from '../model/FieldInfo.js';

/** The fields that a selection asks for, the key first. */
export function selectedFields(entity: EntityInfo, { fields }: Selection): FieldInfo[] {
  const named = fields?.map((name) => entity.field(name)) ?? entity.fields;
  return [...new Set([entity.idField, ...named])].filter((field) => !field.isWriteOnly);
}
