import type { EntityInfo } from './EntityInfo.js';
import { keyPartsOf } from './existingTable.js';
import type { FieldInfo } from './FieldInfo.js';
import type { AnyModel } from './Model.js';
import { stateOf, type ModelState } from './ModelState.js';

// A person's title is their job, so their names come before it.
const USUAL_NAMES = [['name'], ['firstName', 'lastName'], ['title'], ['label'], ['displayName']];

export function defaultFields(entity: EntityInfo): FieldInfo[] {
  const texts = entity.fields.filter(
    (field) =>
      !field.isSystem &&
      !field.reference &&
      field.comparesAs === 'text' &&
      field.displayType !== 'password' &&
      !field.isImage,
  );
  for (const names of USUAL_NAMES) {
    const found = names.flatMap((name) => texts.filter((field) => field.name === name));
    if (found.length === names.length) return found;
  }
  const first = texts.find((field) => field.crud?.headerColumn) ?? texts.find((field) => !field.type.isLong);
  return first ? [first] : [];
}

/** What names a row without text, where its id is no name: the parts of its key, or else its first field. */
export function standInsForKey(entity: EntityInfo): FieldInfo[] | undefined {
  const parts = keyPartsOf(entity);
  if (parts?.length === 1) return undefined;
  return parts?.length === 0 ? entity.fields.filter((field) => !field.isSystem).slice(0, 1) : parts;
}

function partText(state: ModelState, field: FieldInfo): string {
  const target = field.reference && (state.get(field.reference.name) as AnyModel | undefined);
  const value = state.get(field.name);
  const own = field.type.isNumeric ? field.toText(value) : field.format(value);
  try {
    return target?.getDisplayName() || own;
  } catch {
    // This is also what stands in for an app's own name where that fails.
    return own;
  }
}

export function defaultDisplayName(model: AnyModel): string {
  const state = stateOf(model);
  const { entity } = state;
  const text = defaultFields(entity)
    .map((field) => field.format(state.get(field.name)))
    .join(' ')
    .trim();
  if (text) return text;
  const parts = standInsForKey(entity)?.flatMap((field) => partText(state, field) || []);
  if (parts) return parts.join(' · ') || entity.label;
  const key = entity.idField.format(model.id);
  // The end of a UUID is its random part.
  return `${entity.label} ${entity.idField.storedAs === 'uuid' ? key.slice(-8) : key}`.trim();
}
