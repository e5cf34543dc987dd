import type { RawBuilder } from 'kysely';
import type { StorageKind } from '../../../../src/model/fieldTypes/FieldType.js';
import type { CatalogColumn, CatalogReader, CatalogTable, TableName } from '../catalog/Catalog.js';
import type { ColumnForm } from './ColumnForm.js';

/** What a database has said in refusing a write. It names only some of the table, constraint and columns. */
export interface Violation {
  kind: 'required' | 'unique' | 'reference' | 'check' | 'partition' | 'value' | 'trigger' | 'forbidden';
  message: string;
  table?: string | undefined;
  constraint?: string | undefined;
  columns?: string[] | undefined;
}

/** One column of a key of several, as SQL. */
export interface KeyPart {
  kind: StorageKind;
  facts: CatalogColumn;
  column: string;
  selected: string;
}

export interface WantedPart extends KeyPart {
  /** This part of each of the keys. */
  values: readonly unknown[];
  /** Gives a value in its field's type, or undefined. */
  coerce: (value: unknown) => unknown;
}

/** The rest of a database, whose habits decide what an empty column does not. */
export interface Surroundings {
  names: readonly TableName[];
  tables: readonly CatalogTable[];
}

/** What SQLite and PostgreSQL do differently about tables that someone else owns. */
export interface ExistingTables {
  readonly catalog: CatalogReader;
  /** Whether a `values` list may hold `default`, and `returning` keeps its order, so that any rows can share an insert. */
  readonly insertsAnyRows: boolean;
  /** What follows `insert` and `update`, so that a conflict is an error and replaces no row. */
  onConflict(table: CatalogTable): string;
  isSameName(a: string, b: string): boolean;
  /** Undefined where the column cannot hold that kind. */
  formOf(kind: StorageKind, column: CatalogColumn, surroundings: Surroundings): ColumnForm | undefined;
  /** The JSON list of a key's parts, as text without spaces. */
  keyList(parts: readonly KeyPart[]): string;
  /** A condition that an index can answer, and that holds at least for the rows of some `keyList`s. No value is null. */
  hasParts(parts: readonly WantedPart[]): RawBuilder<unknown> | undefined;
  /** Short text that follows from the values of some columns. */
  digest(values: readonly RawBuilder<unknown>[]): RawBuilder<unknown>;
  /** A number of 31 bits from a `digest`. */
  numberFrom(digest: RawBuilder<unknown>): RawBuilder<unknown>;
  /** Makes transactions that count up a table's keys take turns. Undefined where they do anyway. */
  lockKeys(table: string): RawBuilder<unknown> | undefined;
  /** Selects the next values of a column's sequence, as the text `id`. Undefined where it has none. */
  drawKeys(column: CatalogColumn, count: number): RawBuilder<unknown> | undefined;
  /** Moves a column's sequence, if it has one, past a key that was chosen. */
  passKey(column: CatalogColumn, key: string): RawBuilder<unknown> | undefined;
  /** Undefined for an error that is no refusal of the data. `table` is the one that was written, if that is known. */
  violationOf(error: unknown, table?: string): Violation | undefined;
}
