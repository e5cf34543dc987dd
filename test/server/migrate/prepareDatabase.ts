import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Database, Transaction } from '../db/Database.js';
import { applyModels } from './applyModels.js';
import { explained } from './explained.js';
import { fillLogins } from './fillRows.js';
import { Ledger } from './Ledger.js';
import type { Migration } from './Migration.js';
import { requireTable } from './readTable.js';
import { refuse } from './refuse.js';
import { runMigration } from './runMigration.js';

/** Mends or refuses what a migration's own SQL may have left behind. */
async function checkAftermath(ledger: Ledger, entities: readonly EntityInfo[]): Promise<void> {
  const { transaction } = ledger;
  for (const { name, modelClass } of entities.filter(({ isUser }) => isUser)) {
    await fillLogins(transaction, await requireTable(ledger, name)).catch((cause: unknown) => {
      throw explained(
        `${modelClass.name}.email must be unique in any letter case, and nothing was changed`,
        cause,
      );
    });
  }
  if (transaction.dialect.name !== 'sqlite') return;
  const dangling = await transaction.queryText(
    `select distinct broken."table" || '.' || reference."from" || ' refers to rows of ' || broken.parent as what from pragma_foreign_key_check as broken, pragma_foreign_key_list(broken."table") as reference where reference.id = broken.fkid`,
  );
  refuse(
    dangling.map(
      ({ what }) => `${String(what)} that do not exist. Make the migration clear or delete those references.`,
    ),
  );
}

async function migrate(
  transaction: Transaction,
  entities: readonly EntityInfo[],
  migrations: readonly Migration[],
) {
  if (transaction.dialect.name === 'postgres') {
    // Under a stricter default, a process that waited for the lock would not see what the other one did.
    await transaction.queryText('set transaction isolation level read committed');
    await transaction.queryText(`select pg_advisory_xact_lock(hashtext('entity-admin'))`);
    // A table cannot be altered while checks of its references are outstanding.
    await transaction.queryText('set constraints all immediate');
  }
  const ledger = await Ledger.open(transaction);
  const pending = migrations.filter(({ name }) => !ledger.hasRun(name));
  for (const migration of pending) {
    if (!ledger.isNew) await runMigration(ledger, migration);
    await ledger.noteRun(migration.name);
  }
  await applyModels(ledger, entities);
  if (!ledger.isNew && pending.length > 0) await checkAftermath(ledger, entities);
}

/**
 * Runs the migrations that are due and fits the tables to the models, in one transaction. Processes that start
 * together take turns, however long that takes, and the later ones find nothing to do.
 */
export async function prepareDatabase(
  database: Database,
  entities: readonly EntityInfo[],
  migrations: readonly Migration[],
): Promise<void> {
  const isSqlite = database.dialect.name === 'sqlite';
  // Rebuilding a table needs this, and inside a transaction it has no effect.
  if (isSqlite) await database.queryText('pragma foreign_keys = off');
  await database.atomically((transaction) => migrate(transaction, entities, migrations), {
    patience: Infinity,
  });
  if (isSqlite) await database.queryText('pragma foreign_keys = on');
}
