import { sql } from 'kysely';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { fieldTypes } from '../../../src/model/fieldTypes/index.js';
import { ANY_LETTER, foldCase, isAscii, likePattern } from '../../../src/query/text.js';
import { noKeysLeft, wholeOf } from './CountedKey.js';
import { postgresExisting } from './existing/postgresExisting.js';
import { otherCases } from './letterCases.js';
import { alphabetKeySql, foldAccentsSql, isAsciiSql } from './postgresAccents.js';
import { postgresFormulas } from './postgresFormulas.js';
import { textOfHtmlSql } from './postgresRichText.js';
import { quoted } from './quoted.js';
import { postgresSchema } from './schema/postgresSchema.js';
import type { Sql, SqlDialect } from './SqlDialect.js';

const COLUMN_TYPES: SqlDialect['columnTypes'] = {
  text: 'text',
  integer: 'integer',
  float: 'double precision',
  decimal: 'numeric',
  boolean: 'boolean',
  date: 'date',
  time: 'time',
  datetime: 'timestamptz',
  uuid: 'uuid',
  symbol: 'text',
  json: 'json',
  bigint: 'bigint',
  list: 'jsonb',
  bytes: 'bytea',
};

const ERROR_KINDS: Readonly<Record<string, ReturnType<SqlDialect['classify']>>> = {
  '23505': 'unique',
  '23503': 'reference',
  '40001': 'contention',
  '40P01': 'contention',
  '54000': 'tooLarge',
  '57014': 'tooLarge',
};

const SEQUENCE_EXHAUSTED = '2200H';

function encode(type: StorageKind, value: unknown): unknown {
  if (type === 'json' || type === 'list') return JSON.stringify(value);
  return value instanceof Date ? value.toISOString() : value;
}

/** The "C" collation orders by code point and folds ASCII only, whatever the database's locale. */
const comparable = (type: StorageKind, expression: Sql) =>
  COLUMN_TYPES[type] === 'text' ? sql`${expression} collate "C"` : expression;

function fold(expression: Sql, against?: string): Sql {
  const lowered = sql`lower(${expression} collate "C")`;
  if (against !== undefined && isAscii(against)) return lowered;
  const wanted = against === undefined ? undefined : new Set(foldCase(against));
  const letters = [...otherCases()].filter(([folded]) => wanted?.has(folded) ?? true);
  const from = letters.map(([, others]) => others.join('')).join('');
  const to = letters.map(([folded, others]) => folded.repeat(others.length)).join('');
  return sql`translate(${lowered}, ${from}, ${to})`;
}

/** A range is always expected to be small. */
const seeks = (column: Sql, value: Sql) => sql`${column} between ${value} and ${value}`;

export const postgresDialect: SqlDialect = {
  name: 'postgres',
  schema: postgresSchema,
  existing: postgresExisting,
  formulas: postgresFormulas,
  mayFindLocked: false,
  columnTypes: COLUMN_TYPES,
  bytes: 'bytea',
  // `for update` would also block a foreign key's check, so that two rows could not come to refer to each other at once.
  lockRows: 'for no key update',
  async lockNumbers(transaction, subject, numbers) {
    // One order for all keeps two transactions from waiting for each other.
    const ordered = [...new Set(numbers)].sort((a, b) => a - b);
    await transaction.query(
      sql`select count(pg_advisory_xact_lock(hashtext(${subject}), number)) from unnest(${ordered}::integer[]) as number`,
    );
  },
  mark: (position, type) => `$${position}${type ? `::${COLUMN_TYPES[type]}` : ''}`,
  encode,
  operand: (type, value) => sql.val(encode(type, value)),
  selectable: (type, expression) =>
    type === 'bigint' || type === 'datetime'
      ? sql`cast(${expression} as ${sql.raw(type === 'bigint' ? 'text' : 'timestamptz')})`
      : expression,
  decoderOf: (type) => (type === 'time' ? (raw) => fieldTypes.time.coerce(raw) : undefined),
  equatable: (_type, expression) => expression,
  comparable,
  sortKeys: (type, expression) => [type === 'text' ? fold(expression, '') : comparable(type, expression)],
  isAmong: (type, expression, values) =>
    sql`${expression} = any(${values.map((value) => encode(type, value))}::${sql.raw(COLUMN_TYPES[type])}[])`,
  secondary: (condition) => condition,
  seeks,
  // Without the order, a scan that is expected to stop early looks cheaper than the index.
  hasChild: (from, column, parent, rest, isJoinable) =>
    isJoinable
      ? sql`exists (select 1 from ${from}${column} = ${parent}${rest})`
      : sql`exists (select 1 from ${from}${seeks(column, parent)}${rest} order by ${column} nulls first offset 0)`,
  // A set is hashed only if it is expected to be small, as an array is, and only if it is not made a join.
  isInSet: (value, select) => sql`(${value} in (select unnest(array(${select})))) is true`,
  isInFew: (key, select) => sql`${key} = any(array(${select}))`,
  lookUp: (select, parent, type) =>
    sql`((select jsonb_object_agg(parent::text, number) from (${select}) as counts where parent is not null) ->> ${parent}::text)::${sql.raw(COLUMN_TYPES[type])}`,
  forEach: (outer, source, alias, condition) =>
    sql`${outer} cross join lateral (select * from ${source} where ${condition} offset 0) as ${alias}`,
  inTime: () => undefined,
  isEmptyList: (expression) => sql`(coalesce(${expression}, 'null') in ('null', '[]'))`,
  hasAny: (expression, values) => sql`${expression} ?| ${values}::text[]`,
  hasOnly: (column, items) => ({ check: `${column} <@ ${items}` }),
  textOfHtml: textOfHtmlSql,
  matches(expression, pattern, ignoreCase) {
    const like = likePattern(pattern);
    return ignoreCase
      ? sql`${fold(expression, like)} like ${foldCase(like)}`
      : sql`${expression} like ${like}`;
  },
  fold,
  foldAccents: foldAccentsSql,
  matchesFolded(column, pattern) {
    const like = likePattern(pattern);
    // `_` stands for one letter, so it matters how many each letter folds to.
    return sql`${foldAccentsSql(column, pattern.includes(ANY_LETTER) ? undefined : like)} like ${like}`;
  },
  alphabetKey: alphabetKeySql,
  foldedSortKey: (key) => comparable('text', key),
  isAscii: isAsciiSql,
  datePart: (type, expression, part) =>
    sql`cast(extract(${sql.raw(part)} from ${type === 'datetime' ? sql`${expression} at time zone 'UTC'` : expression}) as integer)`,
  total: (_type, expression) => sql`sum(${expression})`,
  extreme: (which, type, expression) => sql`${sql.raw(which)}(${comparable(type, expression)})`,
  async nextKeys(connection, key, count, floor) {
    const { table, column } = key;
    const sequence = sql`pg_get_serial_sequence(${quoted(table)}, ${column})::regclass`;
    const advance = (last: bigint) =>
      connection.query(
        sql`select setval(${sequence}, ${String(last)}) where ${String(last)} > coalesce(pg_sequence_last_value(${sequence}), 0)`,
      );
    const draw = () =>
      connection
        .query(
          sql`select nextval((select ${sequence}))::text as id, (select max(${sql.id(column)}) from ${sql.id(table)})::text as highest from generate_series(1, ${count}::integer)`,
        )
        .catch((error: unknown) => {
          throw (error as { code?: string }).code === SEQUENCE_EXHAUSTED ? noKeysLeft(key) : error;
        });
    if (floor > 0) await advance(floor);
    if (count === 0) return [];
    let rows = await draw();
    const highest = wholeOf(rows[0]?.highest);
    // Another program has inserted rows with keys of its own. The lock keeps two catch-ups from setting the sequence back.
    if (wholeOf(rows[0]?.id) <= highest) {
      await connection.query(sql`select pg_advisory_xact_lock(${sequence}::oid::bigint)`);
      await advance(highest);
      rows = await draw();
    }
    return rows.map((row) => wholeOf(row.id));
  },
  classify: (error) => ERROR_KINDS[String((error as { code?: string } | null)?.code)],
};
