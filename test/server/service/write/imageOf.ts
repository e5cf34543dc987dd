import type { Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { absorb, hydrate } from '../../../../src/model/hydrate.js';
import type { AnyModel } from '../../../../src/model/Model.js';

/** A row as validators and checks see it. A new row has an instance already, and another would use up a default. */
export function imageOf(entity: EntityInfo, row: Values, model: AnyModel | undefined): AnyModel {
  if (!model) return hydrate(entity, row);
  const fields = entity.fields.filter(({ name, isFormula }) => !isFormula || name in row);
  absorb(model, Object.fromEntries(fields.map(({ name }) => [name, row[name] ?? null])));
  return model;
}
