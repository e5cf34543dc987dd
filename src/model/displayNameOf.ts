import type { DataRow, Values } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import { hydrate } from './hydrate.js';
import { labelOf } from './labelOf.js';
import { Model, type AnyModel } from './Model.js';
import { standInOf } from './standInOf.js';

/** A model's display name, or the default one where the app's own `getDisplayName` fails. */
export function nameOfModel(model: AnyModel): string {
  try {
    return model.getDisplayName() || Model.prototype.getDisplayName.call(model);
  } catch {
    return Model.prototype.getDisplayName.call(model);
  }
}

export const hasDefaultName = (entity: EntityInfo): boolean => labelOf(entity).method === 'default';

function standInFor(entity: EntityInfo, row: Values, onMissing: () => void): AnyModel {
  if (labelOf(entity).method === 'instance') onMissing();
  const valueOf = (name: string) => {
    const relation = entity.findRelation(name);
    if (!relation) return row[name] ?? undefined;
    const related = [row[name] ?? []]
      .flat()
      .map((each) => standInFor(relation.target, each as Values, onMissing));
    return relation.isList ? related : related[0];
  };
  return standInOf(entity, valueOf, onMissing);
}

/** A row's name without running its class's constructor. Undefined where the method needs that, or fails. */
function nameOfStandIn(entity: EntityInfo, row: DataRow): string | undefined {
  let isSound = true;
  const model = standInFor(entity, row, () => (isSound = false));
  try {
    const name = model.getDisplayName() || Model.prototype.getDisplayName.call(model);
    return isSound ? name : undefined;
  } catch {
    return undefined;
  }
}

/** The display name of a row that was loaded with `labelOf(entity).selection`. A model is made only where needed. */
export function displayNameOf(entity: EntityInfo, row: DataRow): string {
  const parts = hasDefaultName(entity) ? labelOf(entity).parts : [];
  const text = parts.map((field) => field.format(row[field.name])).join(' ');
  return text.trim() || (nameOfStandIn(entity, row) ?? nameOfModel(hydrate(entity, row)));
}
