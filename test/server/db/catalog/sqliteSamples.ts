import { quoted } from '../quoted.js';
import type { RunSql } from './Catalog.js';

/** What some of a column's rows hold. */
export interface Samples {
  /** The latest first. Long text is cut short, and an integer that JavaScript would round is text. */
  values: (string | number)[];
  hasBlobs: boolean;
  /** Whether an integer is past 32 bits. */
  isWide: boolean;
}

const SAMPLED_ROWS = 300;
const MEASURED_ROWS = 20_000;
/** How many combinations of rows a view may have to visit. */
const VIEW_WORK = 1_000_000;
const VIEW_ROWS = 50_000;

const sampleSql = (column: string) => `case typeof(${column})
  when 'blob' then x'00' when 'text' then substr(${column}, 1, 200)
  when 'integer' then iif(${column} between -9007199254740991 and 9007199254740991, ${column}, cast(${column} as text))
  else ${column} end`;

const isWideSql = (column: string) =>
  `iif(typeof(${column}) = 'integer', ${column} not between -2147483648 and 2147483647, 0)`;

/** `order` is the key by which a table's last rows are found. Without one, the first rows are read. */
export async function sampleColumns(
  run: RunSql,
  table: string,
  columns: readonly string[],
  order: readonly string[],
): Promise<Samples[]> {
  const sorted = order.length > 0 ? `order by ${order.map((name) => `${quoted(name)} desc`).join(', ')}` : '';
  const select = (expression: (column: string) => string, limit: number) =>
    `select ${columns.map((name, at) => `${expression(quoted(name))} as c${at}`).join(', ')}
    from main.${quoted(table)} ${sorted} limit ${limit}`;
  const rows = await run(select(sampleSql, SAMPLED_ROWS));
  const [widths] = await run(
    `select ${columns.map((_, at) => `max(c${at}) as c${at}`).join(', ')}
    from (${select(isWideSql, order.length > 0 ? MEASURED_ROWS : SAMPLED_ROWS)})`,
  );
  return columns.map((_, at) => {
    const found = rows.map((row) => row[`c${at}`]).filter((value) => value !== null);
    const values = found.filter((value) => typeof value === 'string' || typeof value === 'number');
    return { values, hasBlobs: values.length < found.length, isWide: Number(widths?.[`c${at}`]) === 1 };
  });
}

/**
 * The tables that a view reads, and whether they are small enough to run it. A statement cannot be stopped once it
 * runs, and `limit` does not shorten one that groups or sorts.
 */
export async function inspectView(
  run: RunSql,
  view: string,
): Promise<{ tables: string[]; isQuick: boolean }> {
  const select = `select * from main.${quoted(view)}`;
  const steps = (await run(`explain query plan ${select}`)).map((step) => String(step.detail));
  const pages = (await run(`explain ${select}`))
    .filter((step) => step.opcode === 'OpenRead' || step.opcode === 'ReopenIdx')
    .map((step) => Number(step.p2));
  const read = await run(
    'select distinct tbl_name from main.sqlite_master where rootpage in (select value from json_each(?))',
    [JSON.stringify(pages)],
  );
  const tables = read.map((row) => String(row.tbl_name));
  let most = 1;
  for (const table of tables) {
    const [row] = await run(
      `select count(*) as n from (select 1 from main.${quoted(table)} limit ${VIEW_ROWS})`,
    );
    most = Math.max(most, Number(row?.n));
  }
  const scans = steps.filter((step) => step.startsWith('SCAN ')).length;
  const isOpenEnded = steps.some((step) => /^RECURSIVE STEP|VIRTUAL TABLE/.test(step));
  return { tables, isQuick: !isOpenEnded && most < VIEW_ROWS && most ** scans <= VIEW_WORK };
}
