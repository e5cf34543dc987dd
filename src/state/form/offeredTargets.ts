import type { Backend, Id, Values } from '../../model/Backend.js';
import { allowedTargets } from '../../model/conditions/allowedTargets.js';
import { lookupOn, rowOfModel } from '../../model/conditions/rowOfModel.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { ModelState } from '../../model/ModelState.js';
import type { BelongsTo } from '../../model/relations.js';
import { ALL, and, not, oneOf, type Filter } from '../../query/filter.js';

/** A picker leaves out so many of a row's descendants, the nearest first. The server refuses the others. */
const MOST_LEVELS = 4;
const MOST_DESCENDANTS = 200;

async function subtreeOf({ entity, field }: BelongsTo, id: Id, backend: Backend): Promise<Id[]> {
  const found = new Set([id]);
  let level = [id];
  for (let depth = 0; depth < MOST_LEVELS && level.length > 0 && found.size < MOST_DESCENDANTS; depth++) {
    const query = {
      filter: oneOf(field.name, level),
      select: { fields: [] },
      take: MOST_DESCENDANTS - found.size,
    };
    const { rows } = await backend.list(entity, query);
    level = rows.map((row) => row.id).filter((child) => !found.has(child) && found.add(child));
  }
  return [...found];
}

/** The rows that a picker offers for a model's reference. A `where` that cannot be told here is left to the server. */
export async function offeredTargets(
  state: ModelState,
  reference: BelongsTo,
  backend: Backend,
): Promise<Filter> {
  const { where, isTree } = reference.options;
  const lookup = lookupOn(backend);
  const allowed =
    where && (await lookup.settle(() => allowedTargets(lookup, reference, rowOfModel(lookup, state))));
  const subtree =
    isTree && state.isStored ? await subtreeOf(reference, state.baselineOf('id') as Id, backend) : [];
  return and(allowed ?? ALL, not(oneOf('id', subtree)));
}

/** The values that a filter plainly demands, for a new row to start from. */
export function valuesDemandedBy(entity: EntityInfo, filter: Filter): Values {
  const equalities = (filter.kind === 'and' ? filter.items : [filter]).flatMap((item) =>
    item.kind === 'compare' && item.comparison === 'equal' ? [[item.field, item.value] as const] : [],
  );
  return Object.fromEntries(
    equalities
      .filter(([name]) => !entity.field(name).isFormula && !entity.field(name).isSystem)
      .map(([name, value]) => [name, entity.field(name).comparesAs === 'list' ? [value] : value]),
  );
}
