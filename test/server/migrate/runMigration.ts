import { sql } from 'kysely';
import { dropEntity, renameEntity } from './entitySteps.js';
import { explained } from './explained.js';
import { addField, convertField, dropField, renameField } from './fieldSteps.js';
import type { Ledger } from './Ledger.js';
import type { Migration, MigrationDatabase } from './Migration.js';
import { readTable, requireTable } from './readTable.js';

/** Steps take turns and the first failure fails them all, so a forgotten `await` can neither mix nor hide them. */
export async function runMigration(ledger: Ledger, migration: Migration): Promise<void> {
  const { transaction } = ledger;
  const { dialect } = transaction;
  let turn: Promise<unknown> = Promise.resolve();
  let isOver = false;
  function step<T>(work: () => Promise<T>): Promise<T> {
    if (isOver) return Promise.reject(new Error(`The migration "${migration.name}" has ended.`));
    const done = turn.then(work);
    done.catch(() => undefined);
    return (turn = done);
  }

  const db: MigrationDatabase = {
    dialect: dialect.name,
    sql: <Row>(text: TemplateStringsArray, ...values: unknown[]) =>
      step(async () => {
        if (!Array.isArray(text))
          throw new Error('db.sql is a template tag: write db.sql`…`, without brackets.');
        return (await transaction.query(
          sql(text, ...values.map((value) => dialect.encode('string', value))),
        )) as Row[];
      }),
    has: (entity, field = 'id') =>
      step(async () => (await readTable(ledger, entity))?.columns.has(field) === true),
    renameEntity: (from, to) => step(() => renameEntity(ledger, from, to)),
    dropEntity: (entity) => step(() => requireTable(ledger, entity).then(() => dropEntity(ledger, entity))),
    addField: (entity, field, type) => step(() => addField(ledger, entity, field, type)),
    renameField: (entity, from, to) => step(() => renameField(ledger, entity, from, to)),
    convertField: (entity, field, type, convert) =>
      step(() => convertField(ledger, entity, field, type, convert as (value: unknown) => unknown)),
    dropField: (entity, field) => step(() => dropField(ledger, entity, field)),
  };
  try {
    await migration.up(db);
    isOver = true;
    await turn;
  } catch (cause) {
    isOver = true;
    // A step that is still running must not outlast the rollback.
    await turn.catch(() => undefined);
    throw explained(`The migration "${migration.name}" failed, and nothing was changed`, cause);
  }
}
