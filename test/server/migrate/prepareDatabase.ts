import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Database, Transaction } from '../db/Database.js';
import type { Migration } from '../Migration.js';
import { mappingOf } from '../storage/StorageMapping.js';
import { applyModels } from './applyModels.js';
import { checkAftermath } from './checkAftermath.js';
import { Ledger } from './Ledger.js';
import { runMigration } from './runMigration.js';

interface Release {
  entities: readonly EntityInfo[];
  /** The entities of the app's other databases. */
  elsewhere: readonly EntityInfo[];
  migrations: readonly Migration[];
}

const isOwn = (entity: EntityInfo) => !mappingOf(entity).isExisting;

interface Outcome {
  tableNames: string[];
  warnings: string[];
}

async function migrate(
  transaction: Transaction,
  { entities, elsewhere, migrations }: Release,
): Promise<Outcome> {
  const { schema } = transaction.dialect;
  await schema.takeTurn(transaction);
  const ledger = await Ledger.open(transaction);
  await ledger.standBackFrom(entities);
  const own = entities.filter(isOwn);
  const pending = migrations.filter(({ name }) => !ledger.hasRun(name));
  const isMigrating = !ledger.isNew && pending.length > 0;
  const views = isMigrating ? await schema.fragileViews(transaction) : [];
  for (const migration of pending) {
    if (isMigrating) await runMigration(ledger, migration);
    await ledger.noteRun(migration.name);
  }
  const warnings = await applyModels(ledger, own, elsewhere.filter(isOwn));
  if (isMigrating) await checkAftermath(ledger, own, views);
  return { tableNames: ledger.tableNames, warnings };
}

/** A start locks tables in its own order, so it can deadlock with a write of a process that is running. */
const MOST_ATTEMPTS = 5;

const isContention = (database: Database, error: unknown): boolean =>
  error instanceof Error &&
  (database.dialect.classify(error) === 'contention' || isContention(database, error.cause));

/**
 * Runs the migrations that are due and fits the tables to the models, in one transaction. Processes that start
 * together take turns, however long that takes, and the later ones find nothing to do. It gives the names of the tables
 * that the server has made for entities.
 */
export async function prepareDatabase(database: Database, release: Release): Promise<string[]> {
  const attempt = (left: number): Promise<Outcome> =>
    database
      .atomically((transaction) => migrate(transaction, release), { patience: Infinity })
      .catch((error: unknown) => {
        if (left === 1 || !isContention(database, error)) throw error;
        return attempt(left - 1);
      });
  const { tableNames, warnings } = await database.dialect.schema.whileChanging(database, () =>
    attempt(MOST_ATTEMPTS),
  );
  for (const warning of warnings) console.warn(`entity-admin: ${warning}`);
  return tableNames;
}
