import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { ALL, leavesOf, mapLeaves, NONE, type Filter } from '../../../../src/query/filter.js';
import type { Scope } from '../Scope.js';
import type { RowChange } from './Mutation.js';
import { forbidden, refuseAny } from './refusals.js';
import { idsMatching } from './storedRows.js';

/** What remains of a rule that reads a formula, once all that `judge` can tell before the write is put in. */
export function provisoOf(
  entity: EntityInfo,
  rule: Filter,
  judge: (leaf: Filter) => boolean | undefined,
): Filter | undefined {
  const isFormula = (leaf: Filter) => 'field' in leaf && entity.field(leaf.field).isFormula;
  if (entity.formulaFields.length === 0 || !leavesOf(rule).some(isFormula)) return undefined;
  return mapLeaves(rule, (leaf) => {
    const verdict = isFormula(leaf) ? undefined : judge(leaf);
    return verdict === undefined ? leaf : verdict ? ALL : NONE;
  });
}

/** Tests what `create` and `updateTo` rules say of formulas. Their values are known only when all rows are written. */
export async function judgeFormulas(scope: Scope, changes: readonly RowChange[]): Promise<void> {
  const open = changes.filter(({ provisos }) => provisos && provisos.size > 0);
  const keyOf = ({ entity }: RowChange, proviso: Filter) => JSON.stringify([entity.name, proviso]);
  const tests = new Map<string, { proviso: Filter; rows: RowChange[] }>();
  for (const change of open) {
    for (const proviso of change.provisos?.values() ?? []) {
      const test = tests.get(keyOf(change, proviso)) ?? { proviso, rows: [] };
      tests.set(keyOf(change, proviso), test);
      test.rows.push(change);
    }
  }
  const passing = new Map<string, Set<unknown>>();
  for (const [key, { proviso, rows }] of tests) {
    const ids = rows.map(({ id }) => id);
    passing.set(key, await idsMatching(scope.asSystem, (rows[0] as RowChange).entity, ids, proviso));
  }
  refuseAny(
    open.map((change) => {
      change.grants = change.grants.filter((grant) => {
        const proviso = change.provisos?.get(grant);
        return !proviso || passing.get(keyOf(change, proviso))?.has(change.id);
      });
      if (change.grants.length > 0) return undefined;
      return forbidden(scope, 'problem.mayNotSave', { entity: change.entity.label }, change);
    }),
  );
}
