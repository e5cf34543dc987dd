import type { StorageKind } from '../../../../src/model/fieldTypes/FieldType.js';
import type { Queryable } from '../Queryable.js';

/** A transaction, in which `atomically` undoes work that fails and leaves the rest. */
export interface Nestable extends Queryable {
  atomically<T>(work: (inside: Queryable) => Promise<T>): Promise<T>;
}

/** One of the server's tables, as the database's catalogue has it. */
export interface TableShape {
  /** Empty where there is no such table. `storage` is the type in SQL, spelled as in `columnTypes`. */
  columns: { name: string; storage: string; notNull: boolean }[];
  has: (constraintOrIndex: string) => boolean;
  /** Whether a constraint or index is about a column. */
  covers: (constraintOrIndex: string, column: string) => boolean;
}

/** A change to a table, told as the table that is to take its place. */
export interface Rebuild {
  table: string;
  /** The server's columns: the definition of each in SQL, by its name. */
  definitions: ReadonlyMap<string, string>;
  /** The columns whose values stay, each with the column that has them now. */
  copied: ReadonlyMap<string, string>;
  removed: readonly string[];
  /** The columns that may be null from now on. */
  optional: readonly string[];
  /** Whether keys go on being counted from where they are. */
  keepsCounter: boolean;
}

/** What SQLite and PostgreSQL do differently where tables are made and changed. */
export interface SchemaDialect {
  /** The definition of a key that the database counts up, for a table whose last rows are never deleted. */
  readonly serialKey: string;
  /** The definition of a key that the database counts up and never gives twice. `type` is one of `columnTypes`. */
  countedKey(type: string): string;
  /** Whether a new table may refer to one that does not exist yet. Otherwise its references are added afterwards. */
  readonly refersAhead: boolean;
  /** An index's key, in the order of an ascending sort. */
  nullsFirst(key: string): string;
  /** A column as a unique index's key, in which `1.0` equals `1.00` and, if it is asked for, null equals null. */
  uniqueKey(column: string, type: StorageKind, isNullAValue: boolean): string;
  /** The number of bytes in the text of an expression. */
  byteLength(expression: string): string;

  /** The table, view or index that stands where a table of this name would, as the database spells it. */
  occupantOf(connection: Queryable, name: string): Promise<string | undefined>;
  /** Whether a model's `table` names the server's table `own`. */
  isSameTable(
    connection: Queryable,
    given: { schema: string | undefined; table: string },
    own: string,
  ): Promise<boolean>;
  describeTable(connection: Queryable, name: string): Promise<TableShape>;

  /** Runs the transactions of a start, with the settings that cannot be made inside one. */
  whileChanging<T>(database: Queryable, work: () => Promise<T>): Promise<T>;
  /** The first step of a start's transaction. It waits for other starts. */
  takeTurn(transaction: Queryable): Promise<void>;
  /** Keeps a running server from writing between a look at the rows and the change that relies on it. */
  lockTable(transaction: Queryable, name: string): Promise<void>;
  /** While references are deferred, rows may be written in any order, but no table may be altered. */
  deferReferences(transaction: Queryable, isDeferred: boolean): Promise<void>;
  /**
   * Drops the references to a table that `isOwn` accepts. Where one cannot be dropped by itself, it gives the tables
   * that hold any.
   */
  releaseReferences(
    transaction: Queryable,
    table: string,
    isOwn: (holder: string, constraint: string) => boolean,
  ): Promise<string[]>;
  /** Undefined where `alter table` can make every change. Otherwise that only adds columns, and this does the rest. */
  readonly rebuildTable: ((transaction: Queryable, rebuild: Rebuild) => Promise<void>) | undefined;
  /** Runs a migration's own SQL so that its parameters mean the same on both databases. */
  runScript(
    transaction: Nestable,
    text: TemplateStringsArray,
    values: readonly unknown[],
  ): Promise<Record<string, unknown>[]>;

  /** The views that can be read now, and that the database would let a migration break. */
  fragileViews(transaction: Queryable): Promise<string[]>;
  /** The references to missing rows that the database has let in during a start: all, or those from or to some tables. */
  danglingReferences(
    transaction: Queryable,
    tables?: readonly string[],
  ): Promise<{ table: string; column: string; target: string }[]>;
}
