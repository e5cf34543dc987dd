import type { EntityInfo } from '../model/EntityInfo.js';
import {
  ALL,
  and,
  isAll,
  isNone,
  isNull,
  leavesOf,
  NONE,
  not,
  or,
  related,
  type Expression,
  type Filter,
  type Reach,
} from '../query/filter.js';
import type { Access } from './Access.js';
import { passageOf } from './secureFilter.js';

function seesField(access: Access, entity: EntityInfo, name: string): Filter {
  const { formula } = entity.field(name);
  return and(access.to(entity).visible(name), formula ? seesParts(access, entity, formula.expression) : ALL);
}

function seesReached(access: Access, entity: EntityInfo, reach: Reach & { item?: Expression }): Filter {
  const relation = entity.relation(reach.relation);
  const { target, name } = relation;
  const { from, through, to } = passageOf(access, relation);
  const seen = and(
    seesInputsOf(access, target, reach.filter),
    reach.item ? seesParts(access, target, reach.item) : ALL,
  );
  if (relation.kind === 'belongsTo') {
    const whole = and(to, seen);
    return and(from, isAll(whole) ? ALL : or(isNull(relation.field.name), related(name, whole)));
  }
  // To ask whether a list has unreadable rows would itself tell of them.
  return isNone(and(through, to)) ? NONE : and(from, not(related(name, and(to, not(seen)), through)));
}

function seesParts(access: Access, entity: EntityInfo, expression: Expression): Filter {
  if ('field' in expression) return seesField(access, entity, expression.field);
  if ('relation' in expression) return seesReached(access, entity, expression);
  if ('items' in expression) return and(...expression.items.map((item) => seesParts(access, entity, item)));
  return 'item' in expression ? seesParts(access, entity, expression.item) : ALL;
}

/** The readable rows on which a user sees every field and every referenced row that a filter reads. */
export function seesInputsOf(access: Access, entity: EntityInfo, filter: Filter): Filter {
  return and(
    ...leavesOf(filter).map((leaf) => {
      if ('field' in leaf) return seesField(access, entity, leaf.field);
      return 'relation' in leaf ? seesReached(access, entity, leaf) : ALL;
    }),
  );
}
