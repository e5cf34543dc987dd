import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import type { Transaction } from '../../db/Database.js';
import { overLimit } from '../../errors.js';
import { recordChanges } from '../audit.js';
import type { Scope } from '../Scope.js';
import { keepGranters } from './keepGranters.js';
import { Mutation } from './Mutation.js';
import { refusal } from './refusals.js';
import { runChecks } from './runChecks.js';

async function finish(mutation: Mutation): Promise<void> {
  const { scope, transaction, now } = mutation;
  await runChecks(scope, mutation.changes);
  await keepGranters(mutation);
  const changes = mutation.changes.filter(
    ({ action, changedFields }) => action !== 'update' || changedFields.length > 0,
  );
  if (scope.core.audit.changes) await recordChanges(scope, changes, now);
  const events = [...new Set(changes.map(({ entity }) => entity))].map((entity) => ({
    entity: entity.name,
    ids: changes.filter((change) => change.entity === entity).map(({ id }) => id),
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
    throw race ? RACES[race]() : error;
  }
}
