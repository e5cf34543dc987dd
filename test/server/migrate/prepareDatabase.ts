import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Database, Transaction } from '../db/Database.js';
import type { Migration } from '../Migration.js';
import { applyModels } from './applyModels.js';
import { checkAftermath, soundViews } from './checkAftermath.js';
import { Ledger } from './Ledger.js';
import { runMigration } from './runMigration.js';

/** Waits for other starts. A role's time limits are meant for requests, and would end the wait or a long migration. */
async function takeTurnOnPostgres(transaction: Transaction): Promise<void> {
  await transaction.queryText(
    `select set_config(name, '0', true) from pg_settings where name in ('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout', 'lock_timeout')`,
  );
  await transaction.queryText(`select pg_advisory_xact_lock(hashtext('entity-admin'))`);
  // This one stays for the tables' locks, where waiting holds up everybody's requests.
  await transaction.queryText('set local lock_timeout to default');
  // A table cannot be altered while checks of its references are outstanding.
  await transaction.queryText('set constraints all immediate');
}

interface Release {
  entities: readonly EntityInfo[];
  /** The entities of the app's other databases. */
  elsewhere: readonly EntityInfo[];
  migrations: readonly Migration[];
}

/** Gives the warnings. */
async function migrate(
  transaction: Transaction,
  { entities, elsewhere, migrations }: Release,
): Promise<string[]> {
  if (transaction.dialect.name === 'postgres') await takeTurnOnPostgres(transaction);
  const ledger = await Ledger.open(transaction);
  const pending = migrations.filter(({ name }) => !ledger.hasRun(name));
  const isMigrating = !ledger.isNew && pending.length > 0;
  const views = isMigrating ? await soundViews(transaction) : [];
  for (const migration of pending) {
    if (isMigrating) await runMigration(ledger, migration);
    await ledger.noteRun(migration.name);
  }
  const warnings = await applyModels(ledger, entities, elsewhere);
  if (isMigrating) await checkAftermath(ledger, entities, views);
  return warnings;
}

/** A start locks tables in its own order, so it can deadlock with a write of a process that is running. */
const MOST_ATTEMPTS = 5;

const isContention = (database: Database, error: unknown): boolean =>
  error instanceof Error &&
  (database.dialect.classify(error) === 'contention' || isContention(database, error.cause));

/**
 * Runs the migrations that are due and fits the tables to the models, in one transaction. Processes that start
 * together take turns, however long that takes, and the later ones find nothing to do.
 */
export async function prepareDatabase(database: Database, release: Release): Promise<void> {
  const isSqlite = database.dialect.name === 'sqlite';
  const attempt = (left: number): Promise<string[]> =>
    database
      .atomically((transaction) => migrate(transaction, release), { patience: Infinity })
      .catch((error: unknown) => {
        if (left === 1 || !isContention(database, error)) throw error;
        return attempt(left - 1);
      });
  // Rebuilding a table needs this, and inside a transaction it has no effect.
  if (isSqlite) await database.queryText('pragma foreign_keys = off');
  const warnings = await attempt(MOST_ATTEMPTS);
  if (isSqlite) await database.queryText('pragma foreign_keys = on');
  for (const warning of warnings) console.warn(`entity-admin: ${warning}`);
}
