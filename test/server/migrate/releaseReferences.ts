import { sql } from 'kysely';
import { quoted } from '../db/tableSpec.js';
import type { Ledger } from './Ledger.js';
import { postgresTable } from './readTable.js';

/** PostgreSQL keeps a table or key that is referred to. `cascade` would take the app's own views and references too. */
export async function releaseReferences(ledger: Ledger, table: string): Promise<void> {
  const { transaction } = ledger;
  if (transaction.dialect.name !== 'postgres') return;
  const references = await transaction.query(
    sql`select relname, conname from pg_constraint join pg_class on pg_class.oid = conrelid where confrelid = ${postgresTable(table)} and connamespace = quote_ident(current_schema())::regnamespace`,
  );
  for (const { relname, conname } of references as { relname: string; conname: string }[]) {
    if (ledger.table(relname)?.constraints.includes(conname))
      await transaction.queryText(`alter table ${quoted(relname)} drop constraint ${quoted(conname)}`);
  }
}
