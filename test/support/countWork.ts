import BetterSqlite from 'better-sqlite3';
import type { SqlStatement } from 'entity-admin/testing';
import { sqliteDatabase } from '../server/db/sqliteDatabase.js';
import { isPostgres, runOnPostgres } from './createDatabase.js';

function rowsHandled(node): number {
  const removed = (node['Rows Removed by Filter'] ?? 0) + (node['Rows Removed by Join Filter'] ?? 0);
  const own = (1 + node['Actual Rows'] + removed) * node['Actual Loops'];
  return (node.Plans ?? []).reduce((sum, child) => sum + rowsHandled(child), own);
}

/**
 * How many rows the database handles for a select. PostgreSQL tells. On SQLite, each row that a scan would test
 * against the time limit is counted, and so is each that is compared in a select of counts that has no index.
 */
export async function countWork(url: string, { text, parameters }: SqlStatement): Promise<number> {
  if (isPostgres) {
    const [row] = await runOnPostgres(url, `explain (analyze, timing off, format json) ${text}`, parameters);
    return rowsHandled(row['QUERY PLAN'][0].Plan);
  }
  const handle = new BetterSqlite(url, { readonly: true });
  try {
    let rows = 0;
    handle.function('visit', (_row) => Number(++rows > 0));
    // It adds the server's own SQL functions.
    sqliteDatabase(handle as never);
    const counting = text
      .replaceAll(/\(case when (\w+)\._rowid_ .*? end\)/g, 'visit($1._rowid_)')
      .replaceAll('where counts.parent', 'where visit(counts.number) and counts.parent');
    handle.prepare(counting).all(parameters);
    return rows;
  } finally {
    handle.close();
  }
}
