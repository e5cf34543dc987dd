/** What a column holds, whatever its database calls the type. A domain counts as the type under it. */
export type ColumnFamily =
  | 'text'
  | 'integer'
  | 'bigint'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'time'
  | 'datetime'
  | 'uuid'
  | 'enum'
  | 'json'
  | 'bytes'
  | 'other';

export interface CatalogColumn {
  name: string;
  /** As its owner wrote it, such as `character varying(40)`. */
  declaredType: string;
  /** For an array, this and the following members describe its items. */
  family: ColumnFamily;
  isArray: boolean;
  /** An array that is declared with several dimensions. PostgreSQL does not hold its values to that. */
  isNested?: boolean | undefined;
  /** PostgreSQL's `typname`, such as `int2` or `bpchar`. On SQLite, the affinity in lower case. */
  baseType: string;
  /** On PostgreSQL, the quoted and qualified name of `baseType`. It has no length, so a cast to it cuts nothing off. */
  castType?: string | undefined;
  maxLength?: number | undefined;
  precision?: number | undefined;
  scale?: number | undefined;
  /** A native enum's labels, in their order. */
  labels?: string[] | undefined;
  isNullable: boolean;
  /** Also for a domain's default, an identity, a computed column, and SQLite's `integer primary key`. A default of null is none. */
  hasDefault: boolean;
  /** A default that is a literal, without its quotes and casts. */
  constantDefault?: string | undefined;
  /** The default in SQL. */
  defaultSql?: string | undefined;
  /** Whether the database refuses any value for it: it is computed, or an identity that is `generated always`. */
  isGenerated: boolean;
  /** On PostgreSQL, whether its collation is nondeterministic, so that different texts may be equal. */
  isLooselyCollated?: boolean | undefined;
  /** This connection may read other columns of the table, but not this one. */
  isDenied?: boolean | undefined;
  /** On PostgreSQL, the quoted and qualified name of the sequence whose next value is its default. */
  sequence?: string | undefined;
  /** A value of one of the last rows, where there is one: for any column on SQLite, and for a text key on PostgreSQL. */
  sample?: string | number | undefined;
  comment?: string | undefined;
}

export interface CatalogConstraint {
  /** A unique index counts as `unique`. */
  kind: 'primary' | 'unique' | 'reference' | 'check' | 'exclusion';
  /** What the database's error calls it. For a nameless check on SQLite, that is its condition. */
  name: string;
  /** Those that it reads, also inside expressions. A domain's check is listed for each column of that domain. */
  columns: string[];
  /** A unique index with a condition or an expression, or a constraint of one partition. It makes no key. */
  isPartial?: boolean | undefined;
  /** A check's condition in SQL. */
  condition?: string | undefined;
  target?: { schema: string | undefined; name: string; columns: string[] } | undefined;
  onDelete?: 'restrict' | 'cascade' | 'setNull' | 'setDefault' | undefined;
  isDeferred?: boolean | undefined;
}

/** A table or view, as its database describes it. */
export interface CatalogTable {
  /** Undefined on SQLite. */
  schema: string | undefined;
  name: string;
  /**
   * A materialised view is a `view`, a partitioned table a `table`, and a foreign table `virtual`.
   * A table that inherits all of its columns counts as a `partition`.
   */
  kind: 'table' | 'view' | 'partition' | 'virtual';
  /** A SQLite table without a primary key has its `rowid` among them, as an integer primary key. */
  columns: CatalogColumn[];
  /** With those of its partitions. */
  constraints: CatalogConstraint[];
  /** The columns that choose a row's partition. */
  partitionedBy: string[];
  /** Whether a trigger runs before a row is written, and so may fill in a column. */
  hasTriggers: boolean;
  /** On SQLite, whether a constraint has an `on conflict` clause, by which a write may replace or skip a row. */
  resolvesConflicts?: boolean | undefined;
  /** A materialised view that cannot be read until it is refreshed. */
  isUnfilled?: boolean | undefined;
  /** What this connection may do. A view, or anything behind a read-only connection, can only be read. */
  may: { read: boolean; create: boolean; update: boolean; delete: boolean };
  comment?: string | undefined;
}

export type TableName = Pick<CatalogTable, 'schema' | 'name'>;

/** Runs SQL with the database's own marks for parameters. */
export type RunSql = (text: string, parameters?: unknown[]) => Promise<Record<string, unknown>[]>;

/** How one kind of database tells of its tables. It changes nothing, and works in a read-only connection. */
export interface CatalogReader {
  /** Every table and view but the database's own and those of its extensions, in order of schema and name. */
  listTables(run: RunSql): Promise<TableName[]>;
  /** In a number of statements that does not grow with the tables on PostgreSQL. The names are from `listTables`. */
  describeTables(run: RunSql, names: readonly TableName[]): Promise<CatalogTable[]>;
}
