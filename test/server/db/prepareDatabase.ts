import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Database } from './Database.js';
import { FORMAT_VERSION, ownTablesSql } from './ownTables.js';
import { tableSpecOf } from './tableSpec.js';
import { addReferenceSql, createIndexSql, createTableSql } from './tableSql.js';

/** Makes the tables that are missing, in one transaction. */
export function prepareDatabase(database: Database, entities: readonly EntityInfo[]): Promise<void> {
  return database.atomically(async (transaction) => {
    const { dialect } = transaction;
    const run = (text: string) => transaction.queryText(text);
    if (dialect.name === 'postgres') await run(`select pg_advisory_xact_lock(hashtext('entity-admin'))`);
    const existing = new Set((await transaction.kysely.introspection.getTables()).map(({ name }) => name));
    if (!existing.has('_entity_admin')) {
      for (const text of ownTablesSql(dialect)) await run(text);
      await transaction.query(sql`insert into _entity_admin values ('format', ${String(FORMAT_VERSION)})`);
    }
    const added = entities
      .filter(({ name }) => !existing.has(name))
      .map((entity) => tableSpecOf(entity, transaction));
    for (const table of added) await run(createTableSql(table, dialect));
    for (const { name, columns, indexes } of added) {
      for (const index of indexes) await run(createIndexSql(name, index));
      for (const column of dialect.name === 'postgres' ? columns : []) {
        if (column.references) await run(addReferenceSql(name, column.name, column.references));
      }
    }
  });
}
