import { itemsOf, type Expression, type Filter } from '../../query/filter.js';
import type { EntityInfo } from '../EntityInfo.js';

function reachedBy(entity: EntityInfo, part: Expression | Filter | undefined): EntityInfo[] {
  if (!part) return [];
  if ('field' in part) return reachedBy(entity, entity.field(part.field).formula?.expression);
  const inner = [...itemsOf(part), ...('filter' in part ? [part.filter] : [])];
  const relation = 'relation' in part ? entity.relation(part.relation) : undefined;
  const own = relation
    ? [relation.target, ...(relation.kind === 'manyToMany' ? [relation.join.entity] : [])]
    : [];
  return [...own, ...inner.flatMap((each) => reachedBy(relation?.target ?? entity, each))];
}

/** The entities whose rows an entity's formulas take in, beside the row itself. */
export const sourcesOf = (entity: EntityInfo): EntityInfo[] => [
  ...new Set(entity.formulaFields.flatMap(({ formula }) => reachedBy(entity, formula?.expression))),
];
