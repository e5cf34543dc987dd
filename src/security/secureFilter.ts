import type { EntityInfo } from '../model/EntityInfo.js';
import type { FieldInfo } from '../model/FieldInfo.js';
import type { RelationInfo } from '../model/relations.js';
import { satisfies } from '../query/evaluate.js';
import {
  ALL,
  and,
  isAll,
  mapLeaves,
  NONE,
  not,
  or,
  related,
  type Expression,
  type Filter,
} from '../query/filter.js';
import type { Access } from './Access.js';

/** What has to hold for a user to follow a relation: on the row itself, on the join row, and on the row reached. */
interface Passage {
  from: Filter;
  through: Filter;
  to: Filter;
}

export function passageOf(access: Access, relation: RelationInfo): Passage {
  const source = access.to(relation.entity);
  const target = access.to(relation.target);
  if (relation.kind === 'belongsTo')
    return { from: source.visible(relation.field.name), through: ALL, to: target.read };
  const from = source.visible(relation.name);
  if (relation.kind === 'hasMany')
    return { from, through: ALL, to: and(target.read, target.visible(relation.inverse.field.name)) };
  const { join } = relation;
  const link = access.to(join.entity);
  return {
    from,
    through: and(link.read, link.visible(join.from.field.name), link.visible(join.to.field.name)),
    to: target.read,
  };
}

/** Rewrites a user's filter so that hidden fields are null to it, and rows that they may not read do not exist. */
export function secureFilter(access: Access, entity: EntityInfo, filter: Filter): Filter {
  const own = access.to(entity);
  return mapLeaves(filter, (leaf) => {
    if (leaf.kind === 'constant') return leaf;
    if ('field' in leaf) {
      const formula = secureFormula(access, entity.field(leaf.field));
      const seen = formula ? { ...leaf, formula } : leaf;
      const visible = own.visible(leaf.field);
      return leaf.kind === 'isNull' ? or(not(visible), seen) : and(visible, seen);
    }
    const relation = entity.relation(leaf.relation);
    const { from, through, to } = passageOf(access, relation);
    const reached = and(to, secureFilter(access, relation.target, leaf.filter));
    if (leaf.kind === 'related') return and(from, related(leaf.relation, reached, through));
    const counted: Filter = { ...leaf, filter: reached, ...(isAll(through) ? {} : { through }) };
    return or(and(from, counted), satisfies(leaf.comparison, 0 - leaf.value) ? not(from) : NONE);
  });
}

const onlyWhere = (filter: Filter, item: Expression): Expression =>
  isAll(filter) ? item : { kind: 'where', filter, item };

function secureExpression(access: Access, entity: EntityInfo, expression: Expression): Expression {
  const secure = (item: Expression, within = entity) => secureExpression(access, within, item);
  if ('field' in expression) {
    const formula = secureFormula(access, entity.field(expression.field));
    return onlyWhere(access.to(entity).visible(expression.field), { ...expression, formula });
  }
  if ('items' in expression) return { ...expression, items: expression.items.map((item) => secure(item)) };
  if (!('relation' in expression))
    return 'item' in expression ? { ...expression, item: secure(expression.item) } : expression;
  const relation = entity.relation(expression.relation);
  const { from, through, to } = passageOf(access, relation);
  const seen = onlyWhere(from, {
    ...expression,
    ...('item' in expression && { item: secure(expression.item, relation.target) }),
    filter: and(to, secureFilter(access, relation.target, expression.filter)),
    through,
  });
  // A hidden list reads as one without rows.
  const isTotal = (expression.kind === 'sum' || expression.kind === 'count') && !isAll(from);
  return isTotal ? { kind: 'coalesce', items: [seen, { kind: 'number', value: '0' }] } : seen;
}

/** A field's formula, which takes in only the rows and fields that the user may read. Undefined for a stored field. */
export function secureFormula(access: Access, { entity, formula }: FieldInfo): Expression | undefined {
  return formula && secureExpression(access, entity, formula.expression);
}
