import type { Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { evaluate, satisfies } from '../../../../src/query/evaluate.js';
import { leavesOf, type Filter, type RelationFilter } from '../../../../src/query/filter.js';
import type { Scope } from '../Scope.js';
import type { Draft } from './Draft.js';
import { idsMatching } from './storedRows.js';

async function judgeRelation(
  scope: Scope,
  entity: EntityInfo,
  test: RelationFilter,
  drafts: readonly Draft[],
): Promise<(row: Values) => boolean> {
  const relation = entity.relation(test.relation);
  if (relation.kind === 'belongsTo') {
    const key = relation.field.name;
    const matching = await idsMatching(
      scope,
      relation.target,
      drafts.map(({ after }) => after[key]),
      test.filter,
    );
    return (row) => matching.has(row[key]);
  }
  if (!drafts[0]?.stored) return () => test.kind === 'count' && satisfies(test.comparison, 0 - test.value);
  const matching = await idsMatching(
    scope,
    entity,
    drafts.map(({ id }) => id),
    test,
  );
  return (row) => matching.has(row.id);
}

/**
 * Tests rows as they would be stored, against the other rows as they are before the write. Testing after the write
 * would let a row vouch for itself: a new membership would make its author a member.
 */
export async function judgeImages(
  scope: Scope,
  entity: EntityInfo,
  conditions: readonly Filter[],
  drafts: readonly Draft[],
): Promise<(condition: Filter, row: Values) => boolean | undefined> {
  const judges = new Map<Filter, (row: Values) => boolean>();
  for (const leaf of new Set(conditions.flatMap(leavesOf))) {
    if (leaf.kind === 'related' || leaf.kind === 'count')
      judges.set(leaf, await judgeRelation(scope, entity, leaf, drafts));
  }
  return (condition, image) => evaluate(condition, image, entity, (test, row) => judges.get(test)?.(row));
}
