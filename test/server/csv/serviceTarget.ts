import type { ImportTarget } from '../../../src/csv/import/ImportJob.js';
import type { Id, Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { EntityError, hasCode } from '../../../src/query/EntityError.js';
import { CHECKS } from '../../../src/security/aclsOf.js';
import { planOf } from '../service/Plan.js';
import { scan } from '../service/scan.js';
import type { Scope } from '../service/Scope.js';
import { writeGoodRows, type WriteAction } from '../service/writes.js';

const BATCH = 1000;

const isDenial = (outcome: unknown): outcome is EntityError => hasCode(outcome, 'FORBIDDEN');

/** The caller's service, as an import reads and writes through it. */
export function serviceTarget(scope: Scope, entity: EntityInfo, signal: AbortSignal): ImportTarget {
  async function write(action: WriteAction, rows: readonly Values[]): Promise<(Id | EntityError)[]> {
    signal.throwIfAborted();
    let outcomes: (Id | EntityError)[];
    try {
      const { ids, refusals } = await writeGoodRows(scope, action, entity, rows);
      const refused = new Map(refusals.map((refusal) => [refusal.index, refusal]));
      outcomes = rows.map((_, at) => ids.get(at) ?? (refused.get(at) as EntityError));
    } catch (error) {
      // Someone who may only update can still bring a file with new rows in it.
      if (isDenial(error)) return rows.map(() => error);
      throw error;
    }

    // A check gives one verdict for all the rows that it is shown. Halving finds those that it means.
    const hasCheck = scope.access.to(entity).grants.some(({ acl }) => acl[CHECKS[action]]);
    const denied = hasCheck ? rows.flatMap((_, at) => (isDenial(outcomes[at]) ? at : [])) : [];
    if (denied.length < 2) return outcomes;
    for (const half of [denied.slice(0, denied.length >> 1), denied.slice(denied.length >> 1)]) {
      const again = await write(
        action,
        half.map((at) => rows[at] as Values),
      );
      again.forEach((outcome, place) => (outcomes[half[place] as number] = outcome));
    }
    return outcomes;
  }

  return {
    batchSize: Math.min(BATCH, scope.limit('batch')),
    find: (other, filter, select) => scan(scope, planOf(other, select), { filter }),
    write,
  };
}
