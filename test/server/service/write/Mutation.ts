import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import type { Grant } from '../../../../src/security/Grant.js';
import type { Transaction } from '../../db/Database.js';
import { overLimit } from '../../errors.js';
import { recordChanges } from '../audit.js';
import type { Scope } from '../Scope.js';
import { keepGranters } from './keepGranters.js';
import { refusal } from './refusals.js';
import { runChecks } from './runChecks.js';

/** A row that was written. The images hold every field but the password. */
export interface RowChange {
  entity: EntityInfo;
  action: 'create' | 'update' | 'delete';
  id: Id;
  /** The position in the request of the row that led to this one. */
  index: number;
  before?: Values | undefined;
  after?: Values | undefined;
  /** The instance that gave a new row its defaults. */
  model?: AnyModel | undefined;
  changedFields: string[];
  /** The grants whose rules allow it. One of them has to pass its check too. */
  grants: readonly Grant[];
}

/** One write in progress, with all that it nests and cascades to. */
export class Mutation {
  readonly now = new Date();
  readonly changes: RowChange[] = [];
  private readonly created = new Map<EntityInfo, Set<Id>>();
  private size = 0;
  private fileBytes = 0;

  constructor(
    readonly scope: Scope,
    readonly transaction: Transaction,
  ) {}

  /** Counts rows against the batch limit, before any work is done on them. */
  admit(count: number): void {
    checkBatch(this.scope, (this.size += count));
  }

  /** Each row stores its own copy of a file, so a small request could otherwise fill the memory and the disk. */
  admitFile({ size }: File): void {
    const limit = this.scope.limit('uploadBytes');
    if ((this.fileBytes += size) > limit)
      throw overLimit(
        `One mutation may store at most ${limit} bytes of files, a copy for each row included.`,
      );
  }

  /** The rows of an entity that this mutation creates. */
  createdOf(entity: EntityInfo): Set<Id> {
    const ids = this.created.get(entity) ?? new Set();
    this.created.set(entity, ids);
    return ids;
  }

  async finish(): Promise<void> {
    const { scope, transaction, now } = this;
    await runChecks(scope, this.changes);
    await keepGranters(this);
    const changes = this.changes.filter(
      ({ action, changedFields }) => action !== 'update' || changedFields.length > 0,
    );
    if (scope.core.audit.changes) await recordChanges(scope, changes, now);
    const events = [...new Set(changes.map(({ entity }) => entity))].map((entity) => ({
      entity: entity.name,
      ids: changes.filter((change) => change.entity === entity).map(({ id }) => id),
    }));
    transaction.afterCommit(publisher(scope, transaction, events));
  }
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

export function checkBatch(scope: Scope, count: number): void {
  const limit = scope.limit('batch');
  if (count > limit)
    throw overLimit(`One mutation may write at most ${limit} rows, nested rows and cascades included.`);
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
        await mutation.finish();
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
