import { explained } from '../errors.js';
import type { Migration, MigrationDatabase } from '../Migration.js';
import { dropEntity, renameEntity } from './entitySteps.js';
import { addField, convertField, dropField, renameField } from './fieldSteps.js';
import type { Ledger } from './Ledger.js';
import { readTable, requireTable } from './readTable.js';

const ONLY_ROWS = /^\s*(select|insert|update|delete|with)\b[^;]*;?\s*$/i;

/** Steps take turns and the first failure fails them all, so a forgotten `await` can neither mix nor hide them. */
export async function runMigration(ledger: Ledger, migration: Migration): Promise<void> {
  const { transaction } = ledger;
  const { dialect } = transaction;
  let turn: Promise<unknown> = Promise.resolve();
  let isOver = false;
  let firstFailure: unknown;
  let isDeferring = false;
  async function deferReferences(wanted: boolean): Promise<void> {
    if (wanted === isDeferring) return;
    isDeferring = wanted;
    await dialect.schema.deferReferences(transaction, wanted);
  }
  function step<T>(work: () => Promise<T>, changesOnlyRows = false): Promise<T> {
    if (isOver) return Promise.reject(new Error(`The migration "${migration.name}" has ended.`));
    const done = turn.then(() => deferReferences(changesOnlyRows)).then(work);
    done.catch((error: unknown) => isOver || (firstFailure ??= error));
    return (turn = done);
  }

  const db: MigrationDatabase = {
    dialect: dialect.name,
    sql: <Row>(text: TemplateStringsArray, ...values: unknown[]) =>
      step(
        async () => {
          if (!Array.isArray(text))
            throw new Error('db.sql is a template tag: write db.sql`…`, without brackets.');
          return (await dialect.schema.runScript(transaction, text, values)) as Row[];
        },
        ONLY_ROWS.test(String(text)),
      ),
    has: (entity, field = 'id') =>
      step(async () => (await readTable(ledger, entity))?.columns.has(field) === true, true),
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
    await deferReferences(false);
  } catch (error) {
    isOver = true;
    // A step that is still running must not outlast the rollback.
    await turn.catch(() => undefined);
    const cause = firstFailure ?? error;
    throw explained(`The migration "${migration.name}" failed, and nothing was changed`, cause);
  }
}
