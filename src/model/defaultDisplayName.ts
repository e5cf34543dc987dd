import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import type { AnyModel } from './Model.js';
import { stateOf } from './ModelState.js';

// A person's title is their job, so their names come before it.
const USUAL_NAMES = [['name'], ['firstName', 'lastName'], ['title'], ['label'], ['displayName']];

export function defaultFields(entity: EntityInfo): FieldInfo[] {
  const texts = entity.fields.filter(
    (field) =>
      !field.isSystem && !field.reference && field.comparesAs === 'text' && field.displayType !== 'password',
  );
  for (const names of USUAL_NAMES) {
    const found = names.flatMap((name) => texts.filter((field) => field.name === name));
    if (found.length === names.length) return found;
  }
  const first = texts.find((field) => field.crud?.headerColumn) ?? texts.find((field) => !field.type.isLong);
  return first ? [first] : [];
}

export function defaultDisplayName(model: AnyModel): string {
  const state = stateOf(model);
  const { entity } = state;
  const text = defaultFields(entity)
    .map((field) => field.format(state.get(field.name)))
    .join(' ')
    .trim();
  const key = entity.idField.format(model.id);
  // The end of a UUID is its random part.
  return text || `${entity.label} ${entity.idField.storedAs === 'uuid' ? key.slice(-8) : key}`.trim();
}
