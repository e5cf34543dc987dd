import { sql } from 'kysely';
import { sortKeyOfDigits } from '../../../src/model/fieldTypes/digits.js';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { ANY_LETTER, ANY_TEXT, isAscii, likePattern, type Pattern } from '../../../src/query/text.js';
import { keysAfter, wholeOf } from './CountedKey.js';
import { sqliteExisting } from './existing/sqliteExisting.js';
import { casesOf } from './letterCases.js';
import { sqliteSchema } from './schema/sqliteSchema.js';
import type { Sql, SqlDialect } from './SqlDialect.js';
import { sqliteFormulas } from './sqliteFormulas.js';

const parseJson = (raw: unknown): unknown => JSON.parse(raw as string);

const DECODERS: Partial<Record<StorageKind, (raw: unknown) => unknown>> = {
  boolean: Boolean,
  datetime: (raw) => new Date(raw as string),
  json: parseJson,
  list: parseJson,
};

const PARTS = { year: '1, 4', month: '6, 2', day: '9, 2' };

function encode(type: StorageKind, value: unknown): unknown {
  if (type === 'json' || type === 'list') return JSON.stringify(value);
  if (typeof value === 'boolean') return Number(value);
  return value instanceof Date ? value.toISOString() : value;
}

/** Decimals are stored as their digits, which do not compare as numbers. */
const comparable = (type: StorageKind, expression: Sql) =>
  type === 'decimal' ? sql`decimal_key(${expression})` : expression;

const isAsciiSql = (column: Sql) => sql`octet_length(${column}) = length(${column})`;

/** A call into JavaScript costs more than reading the row, and ASCII text needs none. */
const beyondAscii = (name: string, column: Sql) =>
  sql`(case when octet_length(${column}) > length(${column}) then ${sql.raw(name)}(${column}) else ${column} end)`;

const seeks = (column: Sql, value: Sql) => sql`likelihood(${column} = ${value}, 0.0001)`;

/** GLOB, unlike LIKE, heeds case and knows letters beyond ASCII. */
function globPattern(pattern: Pattern, ignoreCase: boolean): string {
  const glob = pattern.map((step) => {
    if (step === ANY_TEXT || step === ANY_LETTER) return step === ANY_TEXT ? '*' : '?';
    const cases = ignoreCase ? casesOf(step) : [step];
    return cases.length > 1 || '*?['.includes(step) ? `[${cases.join('')}]` : step;
  });
  return glob.join('');
}

export const sqliteDialect: SqlDialect = {
  name: 'sqlite',
  schema: sqliteSchema,
  existing: sqliteExisting,
  formulas: sqliteFormulas,
  // Even a read does, while another process recovers, closes or, without a write-ahead log, changes the file.
  mayFindLocked: true,
  columnTypes: {
    text: 'text',
    integer: 'integer',
    float: 'real',
    decimal: 'text',
    boolean: 'integer',
    date: 'text',
    time: 'text',
    datetime: 'text',
    uuid: 'text',
    symbol: 'text',
    json: 'text',
    bigint: 'integer',
    list: 'text',
    bytes: 'blob',
  },
  bytes: 'blob',
  // A transaction has the whole database to itself.
  lockRows: '',
  lockNumbers: () => Promise.resolve(),
  mark: () => '?',
  encode,
  operand: (type, value) =>
    type === 'bigint' ? sql`cast(${value} as integer)` : sql.val(encode(type, value)),
  selectable: (type, expression) => (type === 'bigint' ? sql`cast(${expression} as text)` : expression),
  decoderOf: (type) => DECODERS[type],
  equatable: comparable,
  comparable,
  sortKeys(type, expression) {
    if (type === 'decimal') return [sql`cast(${expression} as real)`, comparable(type, expression)];
    return [type === 'text' ? sql`${expression} collate nocase` : expression];
  },
  isAmong(type, expression, values) {
    const encoded = values.map((value) =>
      type === 'decimal' ? sortKeyOfDigits(value as string) : encode(type, value),
    );
    // JSON's 4611686018427389000 is that integer to SQLite, not the float nearest to it.
    const value = sql.raw(
      type === 'float' ? 'cast(value as real)' : type === 'bigint' ? 'cast(value as integer)' : 'value',
    );
    return sql`${comparable(type, expression)} in (select ${value} from json_each(${JSON.stringify(encoded)}))`;
  },
  // Without statistics, any index looks as good as the foreign key's.
  secondary: (condition) => sql`(${condition}) is true`,
  seeks,
  hasChild: (from, column, parent, rest) =>
    sql`exists (select 1 from ${from}${seeks(column, parent)}${rest})`,
  isInSet: (value, select) => sql`${value} in (${select})`,
  isInFew: (key, select) => sql`${key} in (${select})`,
  // SQLite indexes a subquery only where it expects many visits, which it does of anything behind `json_each`.
  lookUp: (select, parent) =>
    sql`(with counts as materialized (${select}) select counts.number from json_each('[0]') cross join counts where counts.parent = +${parent})`,
  forEach: (outer, source, _alias, condition) => sql`${outer} cross join ${source} where ${condition}`,
  // Asking JavaScript about every row would double the time of a scan. In a sort key, `or` would not skip the call.
  // A view has no rowid, and neither have all tables.
  inTime: (alias) =>
    sql`(case when ${alias ? sql`${alias}._rowid_` : sql`random()`} & 15 = 1 then in_time() is not null else 1 end)`,
  isEmptyList: (expression) => sql`(coalesce(json_array_length(${expression}), 0) = 0)`,
  hasAny: (expression, values) =>
    sql`exists (select 1 from json_each(${expression}) where value in (select value from json_each(${JSON.stringify(values)})))`,
  // A constraint cannot have a subquery.
  hasOnly: (column, items) => ({
    check: `json_type(${column}) = 'array'`,
    breach: `exists (select 1 from json_each(_row.${column}) where value not in (select value from json_each(${items})))`,
  }),
  textOfHtml: (html) => sql`text_of_html(cast(${html} as text))`,
  matches(expression, pattern, ignoreCase) {
    const like = likePattern(pattern);
    if (ignoreCase && isAscii(like)) return sql`${expression} like ${like} escape '\\'`;
    return sql`${expression} glob ${globPattern(pattern, ignoreCase)}`;
  },
  fold: (expression, against) =>
    against !== undefined && isAscii(against) ? sql`lower(${expression})` : sql`fold_case(${expression})`,
  foldAccents: (column) => sql`lower(${beyondAscii('fold_accents', column)})`,
  matchesFolded: (column, pattern) =>
    sql`${beyondAscii('fold_accents', column)} like ${likePattern(pattern)} escape '\\'`,
  alphabetKey: (column) => beyondAscii('alphabet_key', column),
  foldedSortKey: (key) => sql`${key} collate nocase`,
  isAscii: isAsciiSql,
  datePart: (_type, expression, part) => sql`cast(substr(${expression}, ${sql.raw(PARTS[part])}) as integer)`,
  total: (type, expression) =>
    type === 'decimal' || type === 'bigint'
      ? sql`decimal_total(cast(${expression} as text))`
      : sql`sum(${expression})`,
  extreme(which, type, expression) {
    if (type !== 'decimal') return sql`${sql.raw(which)}(${expression})`;
    // The digits ride behind their sort key. A space sorts before any digit.
    const best = sql`${sql.raw(which)}(decimal_key(${expression}) || ' ' || ${expression})`;
    return sql`substr(${best}, instr(${best}, ' ') + 1)`;
  },
  async nextKeys(connection, key, count, floor) {
    if (count === 0) return [];
    // An `update` of a key by another program does not move the sequence.
    const [row] = await connection.query(
      sql`select cast(max(coalesce((select seq from sqlite_sequence where name = ${key.table}), 0), coalesce(max(${sql.id(key.column)}), 0)) as text) as highest from ${sql.id(key.table)}`,
    );
    return keysAfter(key, [wholeOf(row?.highest), floor], count);
  },
  classify(error) {
    const code = String((error as { code?: string } | null)?.code);
    if (code === 'SQLITE_CONSTRAINT_UNIQUE' || code === 'SQLITE_CONSTRAINT_PRIMARYKEY') return 'unique';
    if (code === 'SQLITE_CONSTRAINT_FOREIGNKEY') return 'reference';
    return code.startsWith('SQLITE_BUSY') ? 'contention' : undefined;
  },
};
