import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { hasExistingTable } from '../../../../src/model/existingTable.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import type { Transaction } from '../../db/Database.js';
import { overLimit } from '../../errors.js';
import { recordChanges } from '../audit.js';
import type { Scope } from '../Scope.js';
import { checkDeferred } from './existing/checkDeferred.js';
import { explainLateViolation } from './existing/explainViolation.js';
import { judgeFormulas } from './judgeFormulas.js';
import { keepGranters } from './keepGranters.js';
import { Mutation, type RowChange } from './Mutation.js';
import { refusal } from './refusals.js';
import { runChecks } from './runChecks.js';

async function finish(mutation: Mutation): Promise<void> {
  const { scope, transaction, now } = mutation;
  await checkDeferred(mutation);
  await judgeFormulas(scope, mutation.changes);
  await runChecks(scope, mutation.changes);
  await keepGranters(mutation);
  const changes = mutation.changes.filter(
    ({ action, changedFields }) => action !== 'update' || changedFields.length > 0,
  );
  if (scope.core.audit.changes) await recordChanges(scope, changes, now);
  const events = [...new Set(changes.map(({ entity }) => entity))].map((entity) => ({
    entity: entity.name,
    // A row whose key has changed is gone under its former id.
    ids: changes
      .filter((change) => change.entity === entity)
      .flatMap(({ id, before }) => (before && before.id !== id ? [before.id as Id, id] : [id])),
  }));
  transaction.afterCommit(publisher(scope, transaction, events));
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
  contention: () => new EntityError('CONFLICT', 'Another request was changing the same records. Try again.'),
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
  const violation = error instanceof EntityError ? undefined : existing.violationOf(error);
  // A value that cannot be read is never found late. It would be a fault in some other statement, which must be reported.
  if (!violation || violation.kind === 'value') return undefined;
  if (![entity, ...changes.map((change) => change.entity)].some(hasExistingTable)) return undefined;
  const index = changes.every((change) => change.index === changes[0]?.index) ? changes[0]?.index : undefined;
  return explainLateViolation(core.tableOf(entity), violation, index);
}

/** Runs a write as one transaction. `answer` reads its result, inside that transaction. */
export async function mutate<T>(
  scope: Scope,
  entity: EntityInfo,
  write: (mutation: Mutation) => Promise<Id[]>,
  answer: (scope: Scope, ids: Id[]) => T | Promise<T>,
): Promise<T> {
  let mutation: Mutation | undefined;
  try {
    return await scope.atomically(
      entity,
      async (inside, transaction) => {
        mutation = new Mutation(inside, transaction);
        const ids = await write(mutation);
        await finish(mutation);
        return answer(inside, ids);
      },
      { mayShareCommit: !scope.caller.isSystem },
    );
  } catch (error) {
    const race = scope.core.databaseOf(entity).dialect.classify(error);
    // A table that these models lack, such as a newer release's, may refer to the row. Trying again would not help.
    if (race === 'reference' && mutation?.changes.some(({ action }) => action === 'delete'))
      throw refusal('CONFLICT', 'problem.inUseByOthers', {}, undefined);
    throw lateRefusal(scope, entity, error, mutation?.changes) ?? (race ? RACES[race]() : error);
  }
}
