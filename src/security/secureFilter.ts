import type { EntityInfo } from '../model/EntityInfo.js';
import type { RelationInfo } from '../model/relations.js';
import { satisfies } from '../query/evaluate.js';
import { ALL, and, isAll, isNull, mapLeaves, NONE, not, or, related, type Filter } from '../query/filter.js';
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
    if (leaf.kind === 'isNull') return or(not(own.visible(leaf.field)), isNull(leaf.field));
    if (leaf.kind === 'compare' || leaf.kind === 'in') return and(own.visible(leaf.field), leaf);
    const relation = entity.relation(leaf.relation);
    const { from, through, to } = passageOf(access, relation);
    const reached = and(to, secureFilter(access, relation.target, leaf.filter));
    if (leaf.kind === 'related') return and(from, related(leaf.relation, reached, through));
    const counted: Filter = { ...leaf, filter: reached, ...(isAll(through) ? {} : { through }) };
    return or(and(from, counted), satisfies(leaf.comparison, 0 - leaf.value) ? not(from) : NONE);
  });
}
