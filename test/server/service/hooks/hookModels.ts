import type { DataRow, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../../src/model/FieldInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { stateOf } from '../../../../src/model/ModelState.js';
import type { Scope } from '../Scope.js';
import { imageOf } from '../write/imageOf.js';
import { formulasOf } from '../write/storedRows.js';

/** Hooks may change a date or a JSON value in place, and that must not reach the row that the history is made from. */
export function copyOf(field: FieldInfo, value: unknown): unknown {
  if (value instanceof Date) return new Date(value);
  return field.storedAs === 'json' ? (field.coerce(value) ?? value) : value;
}

/** A row as a hook gets it. `model` is the instance that a new row has already. */
export function hookModel(entity: EntityInfo, row: Values, model?: AnyModel): AnyModel {
  const copy = { ...row };
  for (const field of entity.storedFields) copy[field.name] = copyOf(field, row[field.name]);
  return imageOf(entity, copy, model);
}

/** Stored rows as hooks get them, with their formulas. */
export async function hookModels(
  scope: Scope,
  entity: EntityInfo,
  rows: readonly DataRow[],
): Promise<AnyModel[]> {
  const formulas = await formulasOf(
    scope,
    entity,
    rows.map(({ id }) => id),
  );
  return rows.map((row) => hookModel(entity, { ...row, ...formulas.get(row.id) }));
}

/** An existing table may hold a value that its field would refuse, and such a value is not the same as its own copy. */
function isUntouched(field: FieldInfo, value: unknown, shown: unknown): boolean {
  if (field.isSame(value, shown)) return true;
  return field.coerce(shown) === undefined && JSON.stringify(value) === JSON.stringify(shown);
}

/** The fields that the app's code has changed on a model: since it was loaded, or from the values that it was `shown`. */
export function editsOf(model: AnyModel, shown?: Values): Values {
  const state = stateOf(model);
  const { entity } = state;
  const list = entity.relations.find(({ kind, name }) => kind !== 'belongsTo' && state.isChanged(name));
  if (list)
    throw new TypeError(
      `A hook cannot save ${entity.name}.${list.name} by assigning to it. Write those rows with \`database\`.`,
    );
  const edits: Values = {};
  for (const field of entity.storedFields) {
    const { name } = field;
    const value = state.get(name) ?? null;
    if (!isUntouched(field, value, (shown ? shown[name] : state.baselineOf(name)) ?? null))
      edits[name] = value;
  }
  return edits;
}
