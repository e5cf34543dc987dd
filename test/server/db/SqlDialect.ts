import type { RawBuilder } from 'kysely';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import type { DatePart } from '../../../src/query/filter.js';
import type { Pattern } from '../../../src/query/text.js';
import type { CountedKey } from './CountedKey.js';
import type { ExistingTables } from './existing/ExistingTables.js';
import type { FormulaDialect } from './FormulaDialect.js';
import type { Queryable } from './Queryable.js';
import type { SchemaDialect } from './schema/SchemaDialect.js';

export type Sql = RawBuilder<unknown>;

/** All that SQLite and PostgreSQL do differently. The rest of the server writes one SQL for both. */
export interface SqlDialect {
  readonly name: 'sqlite' | 'postgres';
  readonly schema: SchemaDialect;
  readonly existing: ExistingTables;
  readonly formulas: FormulaDialect;
  /** Whether a statement outside a transaction can find the database locked, and is then safe to run again. */
  readonly mayFindLocked: boolean;
  readonly columnTypes: Readonly<Record<StorageKind, string>>;
  readonly bytes: string;
  /** What follows a select to keep its rows from changing until the transaction ends. */
  readonly lockRows: string;
  /** Waits until no other transaction has taken any of these numbers of a subject, and keeps them until this one ends. */
  lockNumbers(transaction: Queryable, subject: string, numbers: readonly number[]): Promise<void>;
  /** What stands for the parameter at a position, counted from 1. `type` is for where nothing else tells its type. */
  mark(position: number, type?: StorageKind): string;
  /** A value, never null, as a parameter. */
  encode(type: StorageKind, value: unknown): unknown;
  /** A value, never null, as an expression to compare with. */
  operand(type: StorageKind, value: unknown): Sql;
  /** An expression in a form that the driver does not round or take for local time. */
  selectable(type: StorageKind, expression: Sql): Sql;
  /** How to turn what the driver gives, never null, into a field's value. Undefined where it is one already. */
  decoderOf(type: StorageKind): ((raw: unknown) => unknown) | undefined;
  /** An expression in the form in which `=` compares it rightly. */
  equatable(type: StorageKind, expression: Sql): Sql;
  /** An expression in the form in which `<` compares it rightly. */
  comparable(type: StorageKind, expression: Sql): Sql;
  /** What to order by. Only the first can be indexed. Text ignores the case of ASCII letters. */
  sortKeys(type: StorageKind, expression: Sql): Sql[];
  /** With one parameter however many values there are, so that the statement's text stays the same. */
  isAmong(type: StorageKind, expression: Sql, values: readonly unknown[]): Sql;
  /** A condition beside a join's own, whose index must not be used in place of the join's. */
  secondary(condition: Sql): Sql;
  /**
   * `=` between an indexed column and a value of an outer row. Where most rows have one value, a plain `=` is planned
   * as a scan of the table for each outer row.
   */
  seeks(column: Sql, value: Sql): Sql;
  /** `exists` for the rows whose `column` is `parent`. `from` ends in the start of a `where`, and `rest` continues it. */
  hasChild(from: Sql, column: Sql, parent: Sql, rest: Sql, isJoinable: boolean): Sql;
  /** `in`, for a select of one column that runs once and is then looked into without a scan, however large it is. */
  isInSet(value: Sql, select: Sql): Sql;
  /** `in`, for a select of a few keys, which are then looked up in the index. */
  isInFew(key: Sql, select: Sql): Sql;
  /** The `number` that a select gives for a `parent`, or null. The select runs once and is not scanned. */
  lookUp(select: Sql, parent: Sql, type: StorageKind): Sql;
  /** What follows `from` to search a table, which has an alias, once for each row of `outer`. */
  forEach(outer: Sql, source: Sql, alias: Sql, condition: Sql): Sql;
  /**
   * A condition that holds, or ends the statement once its time is up. Undefined where it can be ended from outside.
   * `alias` is given for a table that the server has made.
   */
  inTime(alias: Sql | undefined): Sql | undefined;
  /** Whether a `list` is null or has no items. */
  isEmptyList(expression: Sql): Sql;
  /** Whether a `list` has any of the values. */
  hasAny(expression: Sql, values: readonly string[]): Sql;
  /**
   * That a `list` column has only the items of a JSON list, both given in SQL. `check` is as much of that as a
   * constraint can say, and `breach` holds for each row that has another item.
   */
  hasOnly(column: string, items: string): { check: string; breach?: string };
  /** As `textOfHtml` does. */
  textOfHtml(html: Sql): Sql;
  matches(expression: Sql, pattern: Pattern, ignoreCase: boolean): Sql;
  /** As `foldCase` does, at least for the letters of `against`; for all letters without it. */
  fold(expression: Sql, against?: string): Sql;
  /** As `foldAccents` does, at least for the letters of the folded text `against`; for all letters without it. */
  foldAccents(column: Sql, against?: string): Sql;
  /** As `matches` does for text that `foldAccents` has folded, with a pattern that is folded already. */
  matchesFolded(column: Sql, pattern: Pattern): Sql;
  /** As `alphabetKey` does, though it may leave the case of ASCII letters to `foldedSortKey`. */
  alphabetKey(column: Sql): Sql;
  /** What to order an `alphabetKey` by. For ASCII text, the order is that of `sortKeys`. */
  foldedSortKey(key: Sql): Sql;
  isAscii(column: Sql): Sql;
  datePart(type: StorageKind, expression: Sql, part: DatePart): Sql;
  /** Exact for decimals. */
  total(type: StorageKind, expression: Sql): Sql;
  extreme(which: 'min' | 'max', type: StorageKind, expression: Sql): Sql;
  /** Reserves integer keys, all above `floor`, and sees that later ones are above it too. */
  nextKeys(connection: Queryable, key: CountedKey, count: number, floor: bigint): Promise<bigint[]>;
  /** Sorts a driver's error into the kinds that are no fault of the server's. */
  classify(error: unknown): 'unique' | 'reference' | 'contention' | 'tooLarge' | undefined;
}
