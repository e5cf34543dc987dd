import type { EntityInfo } from '../model/EntityInfo.js';
import { FieldInfo } from '../model/FieldInfo.js';
import type { ToMany } from '../model/relations.js';

/** What a screen can show of an entity: a field, a getter, or a list of related rows. */
export type Member = FieldInfo | ToMany;

export const isField = (member: Member): member is FieldInfo => member instanceof FieldInfo;

export const isGetter = (member: Member): boolean => member.entity.getters.includes(member as FieldInfo);

/** The entity whose rows a reference or a to-many relation leads to. */
export const targetOf = (member: Member): EntityInfo | undefined =>
  isField(member) ? member.reference?.target : member.target;

export const memberOf = (entity: EntityInfo, name: string): Member | undefined =>
  entity.members.find((member) => member.name === name) ??
  entity.getters.find((getter) => getter.name === name);
