import { sql } from 'kysely';
import type { Queryable } from '../Queryable.js';
import { quoted } from '../quoted.js';
import { rebuildSqliteTable } from './rebuildSqliteTable.js';
import { runSqliteScript } from './runSqliteScript.js';
import type { SchemaDialect, TableShape } from './SchemaDialect.js';
import { splitDefinitions } from './splitDefinitions.js';

const isSameName = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

async function describeTable(connection: Queryable, name: string): Promise<TableShape> {
  const objects = await connection.query(
    sql`select type, name, sql from sqlite_master where tbl_name = ${name}`,
  );
  const text = objects.map((object) => object.sql).join();
  const columns = await connection.query(
    sql`select name, lower(type) as storage, "notnull" or pk as required from pragma_table_info(${name})`,
  );
  function covers(object: string, column: string): boolean {
    const index = objects.find((row) => row.name === object)?.sql as string | undefined;
    if (index) return index.includes(quoted(column), index.indexOf('('));
    return splitDefinitions(String(objects.find(({ type }) => type === 'table')?.sql)).some(
      (definition) => definition.name === column && definition.text.includes(quoted(object)),
    );
  }
  return {
    columns: (objects.length > 0 ? columns : []).map((row) => ({
      name: String(row.name),
      storage: String(row.storage),
      notNull: Boolean(row.required),
    })),
    has: (object) => text.includes(quoted(object)),
    covers,
  };
}

/** SQLite would break any of them in silence. */
async function fragileViews(transaction: Queryable): Promise<string[]> {
  const sound: string[] = [];
  for (const { name } of await transaction.queryText(`select name from sqlite_master where type = 'view'`)) {
    await transaction.query(sql`select * from ${sql.id(String(name))} limit 0`).then(
      () => sound.push(String(name)),
      () => undefined,
    );
  }
  return sound;
}

const danglingReferences: SchemaDialect['danglingReferences'] = async (transaction, tables) => {
  const references = await transaction.queryText(
    `select holder.name, reference."table" as target from sqlite_master as holder, pragma_foreign_key_list(holder.name) as reference where holder.type = 'table'`,
  );
  const isConcerned = (...names: unknown[]) =>
    tables?.some((table) => names.some((name) => isSameName(String(name), table))) ?? true;
  const holders = references
    .filter(({ name, target }) => isConcerned(name, target))
    .map(({ name }) => String(name));
  const found = [];
  for (const table of new Set(holders)) {
    const broken = await transaction.query(
      sql`select distinct reference."from" as name, broken.parent from pragma_foreign_key_check(${table}) as broken, pragma_foreign_key_list(${table}) as reference where reference.id = broken.fkid`,
    );
    for (const { name, parent } of broken)
      if (isConcerned(table, parent)) found.push({ table, column: String(name), target: String(parent) });
  }
  return found;
};

/** A transaction has the whole database to itself, and foreign keys are off during a start. */
const needless = () => Promise.resolve();

export const sqliteSchema: SchemaDialect = {
  serialKey: 'integer primary key',
  // Without `autoincrement`, the key of a deleted row would come back.
  countedKey: (type) => `${type} primary key autoincrement`,
  refersAhead: true,
  nullsFirst: (key) => key,
  uniqueKey(column, type, isNullAValue) {
    // An index that called `decimal_key` would keep other programs from writing to the table.
    const digits = `(case when instr(${column}, '.') then rtrim(rtrim(${column}, '0'), '.') else ${column} end)`;
    const key = type === 'decimal' ? digits : column;
    // No number or text equals a blob.
    return isNullAValue ? `ifnull(${key}, x'')` : key;
  },
  byteLength: (expression) => `length(cast(${expression} as blob))`,
  async occupantOf(connection, name) {
    const [found] = await connection.query(
      sql`select name from sqlite_master where type <> 'trigger' and name = ${name} collate nocase`,
    );
    return found && String(found.name);
  },
  isSameTable: (_connection, { table }, own) => Promise.resolve(isSameName(table, own)),
  describeTable,
  async whileChanging(database, work) {
    // Rebuilding a table needs this, and inside a transaction it has no effect.
    await database.queryText('pragma foreign_keys = off');
    const result = await work();
    await database.queryText('pragma foreign_keys = on');
    return result;
  },
  takeTurn: needless,
  lockTable: needless,
  deferReferences: needless,
  async releaseReferences(transaction, table) {
    const holders = await transaction.query(
      sql`select name from sqlite_master, pragma_foreign_key_list(name) as reference where reference."table" = ${table}`,
    );
    return holders.map(({ name }) => String(name));
  },
  rebuildTable: rebuildSqliteTable,
  runScript: runSqliteScript,
  fragileViews,
  danglingReferences,
};
