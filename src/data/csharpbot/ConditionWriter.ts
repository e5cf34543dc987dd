import type { EntityInfo } from '../../model/EntityInfo.js';
import { isOrdering } from '../../query/comparison.js';
import { EntityError } from '../../query/EntityError.js';
import { and, isAll, isNone, isNull, leavesOf, not, oneOf, or, type Filter } from '../../query/filter.js';
import { likePattern, patternOf } from '../../query/text.js';
import { toWhere } from '../../query/toWhere.js';
import type { HasCondition, WhereExpression } from '../../query/wire.js';
import type { KeyLookup } from '../foreign/KeyLookup.js';
import { replaceLeaves, type Leaf } from '../foreign/replaceLeaves.js';
import type { RemoteSchema } from './RemoteSchema.js';
import { toWireValue } from './wireValues.js';

interface Conditions {
  conditions: WhereExpression[][];
  has: HasCondition[][];
}

/** Multiplying out an OR of ANDs can grow without bound. */
const MOST_CLAUSES = 64;

const ignoresCase = (filter: Filter) => 'ignoreCase' in filter && filter.ignoreCase === true;

/** A filter whose denials are at its leaves, as an AND of ORs. */
function clausesOf(filter: Filter): Filter[][] {
  if (filter.kind === 'and') return filter.items.flatMap(clausesOf);
  if (filter.kind !== 'or') return isAll(filter) ? [] : [[filter]];
  return filter.items.map(clausesOf).reduce((left, right) => {
    if (left.length * right.length > MOST_CLAUSES)
      throw new EntityError('LIMIT_EXCEEDED', 'This filter has too many alternatives for this server.');
    return left.flatMap((a) => right.map((b) => [...a, ...b]));
  });
}

/**
 * Writes a condition tree in the forms that every C#Bot server reads rightly: `conditions` with one comparison in
 * each item. It ignores letter case only for `like` on the row's own field, and there it overlooks `negate`. What
 * cannot be said so goes in `has`, or is first turned into keys.
 */
export class ConditionWriter {
  constructor(
    private readonly schema: RemoteSchema,
    private readonly lookup: KeyLookup,
  ) {}

  /** Undefined where no row can match. */
  async write(entity: EntityInfo, filter: Filter): Promise<Conditions | undefined> {
    const has: HasCondition[][] = [];
    const rest: Filter[] = [];
    for (const item of filter.kind === 'and' ? filter.items : [filter]) {
      const test = item.kind === 'not' ? item.item : item;
      if (test.kind !== 'related' || !this.fitsHas(entity, test)) {
        rest.push(item);
        continue;
      }
      const inner = await this.write(entity.relation(test.relation).target, test.filter);
      if (inner) has.push([{ path: test.relation, conditions: inner.conditions, negate: item !== test }]);
      else if (item === test) return undefined;
    }
    const plain = await replaceLeaves(and(...rest), (leaf, isDenied) =>
      this.simplify(entity, leaf, isDenied),
    );
    if (isNone(plain)) return undefined;
    return {
      conditions: clausesOf(plain).map((clause) => clause.map((item) => this.expressionOf(entity, item))),
      has,
    };
  }

  private fitsHas(entity: EntityInfo, test: Extract<Leaf, { kind: 'related' }>): boolean {
    const relation = entity.relation(test.relation);
    const isFlat = leavesOf(test.filter).every(({ kind }) => kind !== 'related');
    return (
      relation.kind === 'hasMany' &&
      relation.isList &&
      isFlat &&
      this.schema.takesHas(entity) &&
      this.schema.hasNavigation(relation)
    );
  }

  private async simplify(entity: EntityInfo, leaf: Leaf, isDenied: boolean): Promise<Filter> {
    if (leaf.kind === 'related') {
      const relation = entity.relation(leaf.relation);
      if (relation.kind === 'belongsTo' && isAll(leaf.filter)) return not(isNull(relation.field.name));
      return this.lookup.flatten(entity, leaf);
    }
    const hasOpposite = leaf.kind !== 'count' && (leaf.kind !== 'compare' || leaf.comparison === 'equal');
    // SQL's NOT loses the nulls of an ordering, which the condition tree's includes.
    const keepsNulls =
      leaf.kind !== 'compare' || !(isOrdering(leaf.comparison) || leaf.comparison === 'like');
    if (isDenied && (ignoresCase(leaf) || !keepsNulls || !(hasOpposite || this.schema.hasNegate)))
      return oneOf('id', await this.lookup.values(entity, 'id', leaf));
    if (!ignoresCase(leaf) || (leaf.kind !== 'compare' && leaf.kind !== 'in')) return leaf;
    const comparison = leaf.kind === 'in' ? 'equal' : leaf.comparison;
    if (isOrdering(comparison)) return leaf;
    return or(
      ...(leaf.kind === 'in' ? leaf.values : [leaf.value]).map((text): Filter => ({
        kind: 'compare',
        field: leaf.field,
        comparison: 'like',
        value: likePattern(patternOf(comparison, String(text))),
        ignoreCase: true,
      })),
    );
  }

  private expressionOf(entity: EntityInfo, item: Filter): WhereExpression {
    const leaf = item.kind === 'not' ? item.item : item;
    const [expression = {}] = toWhere(leaf, entity);
    if ((leaf.kind === 'compare' || leaf.kind === 'in') && !leaf.part) {
      const values = leaf.kind === 'in' ? leaf.values : [leaf.value];
      const field = entity.field(leaf.field);
      if (!field.type.isDigits)
        expression.value = values.map((value) => String(toWireValue(this.schema, field, value)));
    }
    if (item === leaf) return expression;
    if (this.schema.hasNegate) return { ...expression, negate: true };
    return { ...expression, comparison: expression.comparison === 'in' ? 'notIn' : 'notEqual' };
  }
}
