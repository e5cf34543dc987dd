import { badQuery } from './EntityError.js';
import { isAll, type Filter, type Scalar } from './filter.js';
import type { EntityShape } from './shape.js';
import type { WhereExpression } from './wire.js';

const text = (value: Scalar) => (value instanceof Date ? value.toISOString() : String(value));

/** Whether an expression is one plain comparison, which a longer path can say as well as a group can. */
function isPlain({ path, negate, groupedExpressions, value }: WhereExpression): boolean {
  return Boolean(path) && !negate && !groupedExpressions && value !== undefined;
}

function expressionOf(filter: Filter, entity: EntityShape, knowsAccents: boolean): WhereExpression {
  switch (filter.kind) {
    case 'constant':
      return { path: 'id', comparison: 'in', value: [], ...(filter.value && { negate: true }) };
    case 'and':
    case 'or':
      return {
        groupedExpressions: filter.items.map((item) => ({
          ...expressionOf(item, entity, knowsAccents),
          connector: filter.kind,
        })),
      };
    case 'not': {
      const { negate, ...inner } = expressionOf(filter.item, entity, knowsAccents);
      return negate ? inner : { ...inner, negate: true };
    }
    case 'isNull':
      return { path: filter.field, comparison: 'equal' };
    case 'compare':
    case 'in':
      return {
        path: filter.part ? `${filter.field}.${filter.part}` : filter.field,
        comparison: filter.kind === 'in' ? 'in' : filter.comparison,
        value: filter.kind === 'in' ? filter.values.map(text) : [text(filter.value)],
        ...(filter.ignoreCase && {
          case: filter.ignoreAccents && knowsAccents ? 'IGNORE_ACCENTS' : 'INVARIANT_CULTURE_IGNORE_CASE',
        }),
      };
    case 'count':
      if (!isAll(filter.filter)) throw badQuery(`The protocol cannot count only some of ${filter.relation}.`);
      return {
        path: `${filter.relation}.count`,
        comparison: filter.comparison,
        value: [String(filter.value)],
      };
    default: {
      const relation = entity.findRelation(filter.relation);
      if (!relation) throw badQuery(`${entity.name} has no relation "${filter.relation}".`);
      const inner = expressionOf(filter.filter, relation.target, knowsAccents);
      if (!isPlain(inner)) return { path: relation.name, groupedExpressions: [inner] };
      return {
        ...inner,
        path: relation.isList ? `${relation.name}[${inner.path}]` : `${relation.name}.${inner.path}`,
      };
    }
  }
}

/**
 * A filter as the protocol's `where` argument. `parseWire` reads it back with the same meaning, except that accents
 * count for a server that does not know how to ignore them.
 */
export function toWhere(filter: Filter, entity: EntityShape, knowsAccents = false): WhereExpression[] {
  if (isAll(filter)) return [];
  return (filter.kind === 'and' ? filter.items : [filter]).map((item) =>
    expressionOf(item, entity, knowsAccents),
  );
}
