import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Transaction } from '../db/Database.js';
import { explained } from '../errors.js';
import { fillLogins } from './fillRows.js';
import { isNameTaken } from './isNameTaken.js';
import type { Ledger } from './Ledger.js';
import { requireTable } from './readTable.js';
import { refuse } from './refuse.js';

/** The app's views that can be read. PostgreSQL refuses to break one, and SQLite would do so in silence. */
export async function soundViews(transaction: Transaction): Promise<string[]> {
  if (transaction.dialect.name !== 'sqlite') return [];
  const sound: string[] = [];
  for (const { name } of await transaction.queryText(`select name from sqlite_master where type = 'view'`)) {
    await transaction.query(sql`select * from ${sql.id(String(name))} limit 0`).then(
      () => sound.push(String(name)),
      () => undefined,
    );
  }
  return sound;
}

async function refuseBrokenViews(transaction: Transaction, before: readonly string[]): Promise<void> {
  const sound = await soundViews(transaction);
  const reasons: string[] = [];
  for (const name of before.filter((view) => !sound.includes(view))) {
    if (await isNameTaken(transaction, name))
      reasons.push(`The view ${name} uses what a migration drops. Make the migration drop the view first.`);
  }
  refuse(reasons);
}

/** Mends or refuses what a migration's own SQL may have left behind. */
export async function checkAftermath(
  ledger: Ledger,
  entities: readonly EntityInfo[],
  viewsBefore: readonly string[],
): Promise<void> {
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
  await refuseBrokenViews(transaction, viewsBefore);
  const dangling = await transaction.queryText(
    `select distinct broken."table" || '.' || reference."from" || ' refers to rows of ' || broken.parent as what from pragma_foreign_key_check as broken, pragma_foreign_key_list(broken."table") as reference where reference.id = broken.fkid`,
  );
  refuse(
    dangling.map(
      ({ what }) => `${String(what)} that do not exist. Make the migration clear or delete those references.`,
    ),
  );
}
