import { EntityError } from '../../../../src/query/EntityError.js';
import type { Database } from '../../db/Database.js';
import type { Scope } from '../Scope.js';

/** The database has given up on a transaction that waited for another, as in a deadlock. A second try may succeed. */
export class Contention extends EntityError {
  constructor() {
    super('CONFLICT', 'Another request was changing the same records. Try again.');
  }
}

/**
 * Runs statements that wait for locks. They get a savepoint of their own, because one that a call beside them has
 * open could be rolled back, and would take their locks with it.
 */
export async function withLocks<T>(
  scope: Scope,
  database: Database,
  work: (scope: Scope) => Promise<T>,
): Promise<T> {
  try {
    return await scope.atomically(database, work);
  } catch (error) {
    throw database.dialect.classify(error) === 'contention' ? new Contention() : error;
  }
}
