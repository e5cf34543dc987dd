import type { DataRow } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import { hydrate } from './hydrate.js';
import { labelOf } from './labelOf.js';
import { Model, type AnyModel } from './Model.js';

/** A model's display name, or the default one where the app's own `getDisplayName` fails. */
export function nameOfModel(model: AnyModel): string {
  try {
    return model.getDisplayName() || Model.prototype.getDisplayName.call(model);
  } catch {
    return Model.prototype.getDisplayName.call(model);
  }
}

export const hasDefaultName = ({ modelClass }: EntityInfo): boolean =>
  (modelClass.prototype as AnyModel).getDisplayName === Model.prototype.getDisplayName;

/** The display name of a row that was loaded with `labelOf(entity).selection`. A model is made only where needed. */
export function displayNameOf(entity: EntityInfo, row: DataRow): string {
  const parts = hasDefaultName(entity)
    ? labelOf(entity).fields.filter((field) => field !== entity.idField)
    : [];
  const text = parts.map((field) => field.format(row[field.name])).join(' ');
  return text.trim() || nameOfModel(hydrate(entity, row));
}
