import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { quote } from '../../../src/query/EntityError.js';
import type { CatalogColumn } from '../db/catalog/Catalog.js';
import type { ColumnForm } from '../db/existing/ColumnForm.js';
import { quoted } from '../db/quoted.js';
import type { Sql, SqlDialect } from '../db/SqlDialect.js';

type Decoder = (raw: unknown) => unknown;

/** How one value of a row is read in SQL. `table` is the name or alias of its table in the statement. */
export interface BoundValue {
  readonly kind: StorageKind;
  /** An expression that compares and sorts as its kind does. */
  value(table: string): string;
  selected(table: string): string;
  /** Turns what was selected, never null, into the field's value. Undefined where it is that already. */
  readonly decode: Decoder | undefined;
  /** A condition that an index can answer, and that holds at least where `value` is one of the values. */
  narrow(table: string, values: readonly unknown[]): Sql | undefined;
}

/** A value that has a column, in a database of one dialect. */
export class BoundColumn implements BoundValue {
  readonly kind: StorageKind;
  /** With its quotes. */
  readonly column: string;
  decode: Decoder | undefined;

  constructor(
    private readonly dialect: SqlDialect,
    /** Its name in a row. */
    readonly name: string,
    kind: StorageKind,
    column: string,
    /** Undefined in a table that the server has made. */
    readonly facts?: CatalogColumn,
    readonly form: ColumnForm = {},
  ) {
    this.kind = form.kind ?? kind;
    this.column = quoted(column);
    this.decode = form.decode ?? dialect.decoderOf(this.kind);
  }

  bare(table: string): string {
    return `${table}.${this.column}`;
  }

  value(table: string): string {
    return this.form.value?.(this.bare(table)) ?? this.bare(table);
  }

  selected(table: string): string {
    // A driver would round it to a float.
    if (this.kind === 'bigint') return `cast(${this.value(table)} as text)`;
    return this.form.selected?.(this.bare(table)) ?? this.value(table);
  }

  narrow(table: string, values: readonly unknown[]): Sql | undefined {
    return this.form.narrow?.(this.bare(table), values);
  }

  /** A value as the parameter that writes it. */
  encode(value: unknown): unknown {
    if (value === null || value === undefined) return null;
    return this.form.encode ? this.form.encode(value) : this.dialect.encode(this.kind, value);
  }

  /** What stands for that parameter, given its mark. */
  written(mark: string): string {
    return this.form.written?.(mark) ?? mark;
  }

  /** Other programs write what the model never would. Such a value reads as empty, rather than failing the whole list. */
  tolerate(field: FieldInfo): void {
    const { decode, facts } = this;
    const { entity } = field;
    const options = field.type.hasOptions && field.options;
    const isKey = (value: unknown) => options && Object.hasOwn(options, String(value));
    let hasWarned = false;
    this.decode = (raw) => {
      const decoded = decode ? decode(raw) : raw;
      const value = decoded === undefined || field.storedAs === 'json' ? decoded : field.coerce(decoded);
      const items: unknown[] | undefined =
        options && field.storedAs === 'list' && Array.isArray(decoded) ? decoded : undefined;
      if (value !== undefined && (!options || (items ?? [decoded]).every(isKey))) return value;
      if (!hasWarned) {
        console.warn(
          `entity-admin: ${entity.modelClass.name}.${field.name} cannot hold ${quote(raw)}, which is in the column "${facts?.name ?? this.name}". Such values are shown as empty, and stay as they are. Change the field's type or options to see them.`,
        );
      }
      hasWarned = true;
      // A filter finds the row by its other items, so those show.
      return items ? field.coerce(items.filter(isKey)) : null;
    };
  }
}
