import type { ImportTarget } from '../../../src/csv/import/ImportJob.js';
import type { DataRow, Id, Selection, Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { EntityError } from '../../../src/query/EntityError.js';
import { hasCode } from '../../../src/query/EntityError.js';
import { isAll, type Filter } from '../../../src/query/filter.js';
import { CHECKS } from '../../../src/security/aclsOf.js';
import type { HeapLoan } from '../service/HeapLoan.js';
import { BYTES, planOf } from '../service/Plan.js';
import { scan } from '../service/scan.js';
import type { Scope } from '../service/Scope.js';
import { weigh } from '../service/weigh.js';
import { writeGoodRows, type WriteAction } from '../service/writes.js';
import { BYTES_OF_PROBLEM } from './importMemory.js';

const BATCH = 1000;
const BATCH_BYTES = 4 * 1024 * 1024;

const halvesOf = <T>(items: readonly T[]): [T[], T[]] => [
  items.slice(0, items.length >> 1),
  items.slice(items.length >> 1),
];

const isDenial = (outcome: unknown): outcome is EntityError => hasCode(outcome, 'FORBIDDEN');

/** The caller's service, as an import reads and writes through it. */
export function serviceTarget(
  scope: Scope,
  entity: EntityInfo,
  signal: AbortSignal,
  loan: HeapLoan,
): ImportTarget {
  const { meter } = scope.circumstances;

  /** Undefined where the rows, with their stored values, are too much data to write at once. */
  async function writeAtOnce(action: WriteAction, rows: readonly Values[]) {
    if (rows.length > 1 && weigh(rows, BATCH_BYTES) > BATCH_BYTES) return undefined;
    meter?.borrow();
    try {
      return await writeGoodRows(scope, action, entity, rows);
    } catch (error) {
      if (rows.length > 1 && meter?.isFull) return undefined;
      throw error;
    } finally {
      meter?.release();
    }
  }

  /** The import keeps the stored rows that its own rows match. Others are only looked through. */
  async function* find(other: EntityInfo, filter: Filter, select: Selection): AsyncGenerator<DataRow[]> {
    for await (const page of scan(scope, planOf(other, select), { filter })) {
      if (other === entity && !isAll(filter)) loan.add(page.reduce((sum, row) => sum + (row[BYTES] ?? 0), 0));
      yield page;
    }
  }

  async function write(action: WriteAction, rows: readonly Values[]): Promise<(Id | EntityError)[]> {
    signal.throwIfAborted();
    let outcomes: (Id | EntityError)[];
    try {
      const written = await writeAtOnce(action, rows);
      if (!written) {
        const [first, second] = halvesOf(rows);
        return [...(await write(action, first)), ...(await write(action, second))];
      }
      const { ids, refusals } = written;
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
    for (const half of halvesOf(denied)) {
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
    find,
    write,
    onProblem: () => loan.add(BYTES_OF_PROBLEM),
  };
}
