import type {
  CatalogColumn,
  CatalogReader,
  CatalogTable,
  RunSql,
  TableName,
} from '../../../test/server/db/catalog/Catalog.js';
import { OWN_TABLES } from '../../../test/server/db/ownTables.js';
import { quoted } from '../../../test/server/db/quoted.js';

/** What a text column's first rows show, and its type does not. */
export interface TextUse {
  hasEmpty: boolean;
  /** A value has several lines, or is too long for one. */
  hasProse: boolean;
}

/** All that models are planned from. */
export interface Survey {
  /** Without those of the server itself. */
  tables: CatalogTable[];
  /** The tables that the server made for models without `table`. */
  modelTables: TableName[];
  /** The schema whose tables go by their bare names. Undefined on SQLite. */
  homeSchema: string | undefined;
  textUses: Map<CatalogColumn, TextUse>;
}

const OWN_SCHEMA = 'entity_admin';
const LEDGER = '_entity_admin';
const SURVEYED_ROWS = 1000;
const LONGEST_LINE = 200;

const sqlNameOf = ({ schema, name }: TableName) => `${quoted(schema ?? 'main')}.${quoted(name)}`;

async function modelTablesOf(run: RunSql, ledgers: CatalogTable[]): Promise<TableName[]> {
  const found: TableName[] = [];
  for (const ledger of ledgers.filter(({ may }) => may.read)) {
    const rows = await run(
      `select substr(key, 7) as name from ${sqlNameOf(ledger)} where key like 'table %'`,
    );
    found.push(...rows.map(({ name }) => ({ schema: ledger.schema, name: String(name) })));
  }
  return found;
}

/** No value leaves the database, only whether some row is of a kind. */
async function textUsesOf(run: RunSql, table: CatalogTable): Promise<[CatalogColumn, TextUse][]> {
  const columns = table.columns.filter(
    ({ family, isArray, isDenied }) => family === 'text' && !isArray && !isDenied,
  );
  if (table.kind !== 'table' || !table.may.read || columns.length === 0) return [];
  const texts = columns.map(({ name }, at) => `substr(${quoted(name)}, 1, ${LONGEST_LINE + 1}) as c${at}`);
  const uses = columns.map(
    (_, at) => `max(case when c${at} = '' then 1 else 0 end)
      + max(case when length(c${at}) > ${LONGEST_LINE} or length(replace(c${at}, '\n', '')) < length(c${at}) then 2 else 0 end) as c${at}`,
  );
  const [row] = await run(
    `select ${uses.join(', ')} from (select ${texts.join(', ')} from ${sqlNameOf(table)} limit ${SURVEYED_ROWS}) first_rows`,
    // A row policy may refuse a connection that lacks the application's settings. The types then have to do.
  ).catch(() => []);
  return columns.map((column, at) => {
    const use = Number(row?.[`c${at}`] ?? 0);
    return [column, { hasEmpty: use % 2 === 1, hasProse: use >= 2 }];
  });
}

export async function surveyDatabase(run: RunSql, catalog: CatalogReader): Promise<Survey> {
  const all = await catalog.describeTables(run, await catalog.listTables(run));
  const ledgers = all.filter(({ name }) => name === LEDGER);
  const modelTables = await modelTablesOf(run, ledgers);
  const isOwn = ({ schema, name }: TableName) =>
    ledgers.some((ledger) => ledger.schema === schema) &&
    (schema === OWN_SCHEMA ||
      OWN_TABLES.includes(name) ||
      modelTables.some((table) => table.schema === schema && table.name === name));
  const tables = all.filter((table) => !isOwn(table));

  const [home] =
    all[0]?.schema === undefined ? [] : await run('select pg_catalog.current_schema()::text as name');
  const textUses = new Map<CatalogColumn, TextUse>();
  for (const table of tables) {
    for (const [column, use] of await textUsesOf(run, table)) textUses.set(column, use);
  }
  return { tables, modelTables, homeSchema: (home?.name ?? undefined) as string | undefined, textUses };
}
