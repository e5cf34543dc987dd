import { sql } from 'kysely';
import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { hasExistingTable } from '../../../../src/model/existingTable.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import type { Transaction } from '../../db/Database.js';
import { overLimit } from '../../errors.js';
import { scheduleAfterCommit } from '../hooks/afterCommit.js';
import { isHookFault, noteRefusedCall } from '../hooks/callHook.js';
import type { Scope } from '../Scope.js';
import { Contention } from './Contention.js';
import { checkDeferred } from './existing/checkDeferred.js';
import { explainLateViolation } from './existing/explainViolation.js';
import { judgeFormulas } from './judgeFormulas.js';
import { keepGranters } from './keepGranters.js';
import { Mutation, NeedsOwnCommit, type RowChange } from './Mutation.js';
import { recordSoFar } from './recordSoFar.js';
import { refusal } from './refusals.js';
import { runChecks } from './runChecks.js';
import { refuseLostClaims } from './unique/claimKeys.js';

/** How often a write is tried where hooks have led to a deadlock. */
const MOST_ATTEMPTS = 10;

async function finish(mutation: Mutation): Promise<void> {
  const { scope, transaction } = mutation;
  await checkDeferred(mutation);
  await judgeFormulas(scope, mutation.changes);
  await runChecks(scope, mutation.changes);
  await keepGranters(mutation);
  await recordSoFar(mutation);
  const changes: Pick<RowChange, 'entity' | 'id' | 'before'>[] = [
    ...mutation.changes.filter(
      ({ action, changedFields }) => action !== 'update' || changedFields.length > 0,
    ),
    ...mutation.touched,
  ];
  const events = [...new Set(changes.map(({ entity }) => entity))].map((entity) => ({
    entity: entity.name,
    // A row whose key has changed is gone under its former id.
    ids: changes
      .filter((change) => change.entity === entity)
      .flatMap(({ id, before }) => (before && before.id !== id ? [before.id as Id, id] : [id])),
  }));
  transaction.afterCommit(publisher(scope, transaction, events));
  await scheduleAfterCommit(mutation);
}

/** Made apart from the mutation, so that a long transaction holds on to ids and not to whole rows. */
function publisher(
  { core }: Scope,
  { database }: Transaction,
  events: { entity: string; ids: Id[] }[],
): () => void {
  return () => {
    for (const event of events) {
      core.changes.emit(event);
      database.broadcast?.send(event);
    }
  };
}

/** What the database refuses although the service saw no reason to, which takes a race with another request. */
const RACES = {
  unique: () => new EntityError('CONFLICT', 'Another record was saved with the same unique value just now.'),
  reference: () => new EntityError('CONFLICT', 'A related record was added or deleted just now. Try again.'),
  contention: () => new Contention(),
  tooLarge: () => overLimit('A row is too large for the database, or the write took too long.'),
};

/** What an existing table refuses only at the commit, by a deferred constraint or trigger. */
export function lateRefusal(
  { core }: Scope,
  entity: EntityInfo,
  error: unknown,
  changes: readonly RowChange[] = [],
): EntityError | undefined {
  const { existing } = core.databaseOf(entity).dialect;
  const violation =
    error instanceof EntityError || isHookFault(error) ? undefined : existing.violationOf(error);
  // A value that cannot be read is never found late. It would be a fault in some other statement, which must be reported.
  if (!violation || violation.kind === 'value') return undefined;
  if (![entity, ...changes.map((change) => change.entity)].some(hasExistingTable)) return undefined;
  const index = changes.every((change) => change.index === changes[0]?.index) ? changes[0]?.index : undefined;
  return explainLateViolation(core.tableOf(entity), violation, index);
}

/** What the caller is told of the error that ended a mutation. */
async function explain(
  scope: Scope,
  entity: EntityInfo,
  error: unknown,
  mutation: Mutation | undefined,
): Promise<unknown> {
  if (isHookFault(error)) return error;
  const changes = mutation?.changes ?? [];
  const race = scope.core.databaseOf(entity).dialect.classify(error);
  // A table that these models lack, such as a newer release's, may refer to the row. Trying again would not help.
  if (race === 'reference' && changes.some(({ action }) => action === 'delete'))
    return refusal('CONFLICT', 'problem.inUseByOthers', {}, undefined);
  const lostClaim =
    race === 'unique' &&
    mutation &&
    (await refuseLostClaims(scope, mutation).catch((found: unknown) => found));
  if (lostClaim) return lostClaim;
  return lateRefusal(scope, entity, error, changes) ?? (race ? RACES[race]() : error);
}

/** Another database would commit at once, and keep what a failed write, a second attempt or an import's preview has led to. */
function requireSameDatabase({ core, hook }: Scope, entity: EntityInfo): void {
  if (hook?.writes && hook.writes.database !== core.databaseOf(entity))
    throw new TypeError(
      `${hook.trail.at(-1)} cannot write ${entity.name}, which is in another database and so outside its transaction. Write it in afterCommit.`,
    );
}

/** Writes that are tried again take turns, or those that were in each other's way would keep meeting. */
async function waitForTurn(scope: Scope, entity: EntityInfo): Promise<void> {
  const connection = scope.asSystem.connection(entity);
  await connection.query(
    sql`select key from _entity_admin where key = 'format' ${sql.raw(connection.dialect.lockRows)}`,
  );
}

/** Runs a write as one transaction. `answer` reads its result, inside that transaction. Both may be run again. */
export async function mutate<T>(
  scope: Scope,
  entity: EntityInfo,
  write: (mutation: Mutation) => Promise<Id[]>,
  answer: (scope: Scope, ids: Id[]) => T | Promise<T>,
): Promise<T> {
  const { core, caller } = scope;
  requireSameDatabase(scope, entity);
  // Hooks lock rows in any order. Inside another transaction, the locks that are in the way would stay.
  const mayRetry =
    core.hasHooks &&
    core.databaseOf(entity).dialect.lockRows !== '' &&
    !scope.transactions.some(({ isOpen }) => isOpen);
  let sharesCommit = !caller.isSystem && core.hooksOf(entity).length === 0 && scope.mayShareCommit(entity);
  for (let failures = 0; ;) {
    let mutation: Mutation | undefined;
    try {
      return await scope.atomically(
        entity,
        async (inside, transaction) => {
          if (failures > 0) await waitForTurn(inside, entity);
          mutation = new Mutation(inside, transaction, sharesCommit);
          const ids = await write(mutation);
          await finish(mutation);
          return answer(inside, ids);
        },
        { sharesCommit },
      );
    } catch (cause) {
      const error = await explain(scope, entity, cause, mutation);
      if (error instanceof NeedsOwnCommit) sharesCommit = false;
      else if (!(error instanceof Contention && mayRetry && ++failures < MOST_ATTEMPTS)) {
        if (error instanceof EntityError && scope.hook) noteRefusedCall(error);
        throw error;
      }
    }
  }
}
