import type { SqlDialect } from '../db/SqlDialect.js';
import { LOGIN } from '../storage/StorageMapping.js';
import { recordOf, type TableRecord } from './Ledger.js';
import type { StoredTable } from './readTable.js';
import {
  sqlTypeOf,
  withinPrefix,
  type ColumnSpec,
  type ConstraintSpec,
  type IndexSpec,
  type TableSpec,
} from './tableSpec.js';

/** The difference between a table as it is and as it is wanted. */
export class TableChange {
  readonly added: ColumnSpec[];
  /** The columns to drop. */
  readonly removed: string[];
  /** The server's columns that are not wanted but stay, with their rules, as another release may be using them. */
  readonly spare: string[];
  /** Columns of another type than the wanted one, or of an unknown type. */
  readonly retyped: ColumnSpec[];
  readonly required: ColumnSpec[];
  readonly optional: string[];
  readonly newConstraints: { column: string; constraint: ConstraintSpec }[];
  readonly oldConstraints: string[];
  readonly newIndexes: IndexSpec[];
  readonly oldIndexes: string[];
  /** What the ledger has to say of the table afterwards. */
  readonly record: TableRecord;
  /** The constraints and indexes that stay. */
  private readonly kept: Set<string>;

  constructor(
    readonly stored: StoredTable,
    readonly spec: TableSpec,
    /** Columns to drop even if they are the app's own. */
    unwanted: readonly string[] = [],
  ) {
    const wanted = recordOf(spec);
    const now = ({ name }: ColumnSpec) => stored.columns.get(name);
    this.added = spec.columns.filter((column) => !now(column));
    const lacking = [...stored.columns.values()]
      .filter(({ name, type }) => (type ?? unwanted.includes(name)) && !Object.hasOwn(wanted.columns, name))
      .map(({ name }) => name);
    // SQLite cannot have two columns whose names differ only in letter case.
    const isInTheWay = (name: string) =>
      this.added.some((column) => column.name.toLowerCase() === name.toLowerCase());
    this.removed = lacking.filter((name) => unwanted.includes(name) || name === LOGIN || isInTheWay(name));
    this.spare = lacking.filter((name) => !this.removed.includes(name));
    this.retyped = spec.columns.filter((column) => now(column) && now(column)?.type !== column.type);
    this.required = spec.columns.filter((column) => column.notNull && !now(column)?.notNull);
    this.optional = [
      ...spec.columns.filter(({ notNull }) => !notNull).map(({ name }) => name),
      ...this.spare,
    ].filter((name) => stored.columns.get(name)?.notNull);
    // Once the app's own SQL has renamed or altered a column, a rule's name no longer tells what it is about.
    const isSound = Object.keys(stored.record.columns).every((name) => stored.columns.get(name)?.type);
    const [had, wants] = [
      [...stored.constraints, ...stored.indexes],
      [...wanted.constraints, ...wanted.indexes],
    ];
    const coversAny = (name: string, columns: string[]) =>
      columns.some((column) => stored.covers(name, column));
    const changing = [...this.removed, ...this.retyped.map(({ name }) => name)];
    // New rows leave a spare column empty, so a value that was unique within it would have to be unique among them all.
    const bindsWanted = (name: string) =>
      spec.columns.some((column) => name.startsWith(withinPrefix(spec.name, column.name)));
    const isSpare = (name: string) =>
      !wants.includes(name) &&
      !bindsWanted(name) &&
      coversAny(name, this.spare) &&
      !coversAny(name, changing);
    this.kept = new Set(had.filter((name) => (isSound && wants.includes(name)) || isSpare(name)));
    const spareColumns = Object.entries(stored.record.columns).filter(([name]) => this.spare.includes(name));
    this.record = {
      columns: { ...wanted.columns, ...Object.fromEntries(spareColumns) },
      constraints: [...wanted.constraints, ...stored.constraints.filter(isSpare)],
      indexes: [...wanted.indexes, ...stored.indexes.filter(isSpare)],
    };
    this.newConstraints = spec.columns
      .flatMap(({ name, constraints }) => constraints.map((constraint) => ({ column: name, constraint })))
      .filter(({ constraint }) => !this.kept.has(constraint.name));
    this.oldConstraints = stored.constraints.filter((name) => !this.kept.has(name));
    this.newIndexes = spec.indexes.filter(({ name }) => !this.kept.has(name));
    this.oldIndexes = stored.indexes.filter((name) => !this.kept.has(name));
  }

  get changesColumns(): boolean {
    return [this.added, this.removed, this.retyped].some((list) => list.length > 0);
  }

  get changesRules(): boolean {
    return [this.required, this.optional, this.newConstraints, this.oldConstraints].some(
      (list) => list.length > 0,
    );
  }

  get isEmpty(): boolean {
    return (
      !this.changesColumns && !this.changesRules && this.newIndexes.length + this.oldIndexes.length === 0
    );
  }

  /** The retyped columns whose type in SQL changes too. */
  newStorage(dialect: SqlDialect): ColumnSpec[] {
    return this.retyped.filter(
      ({ name, type }) => this.stored.columns.get(name)?.storage !== sqlTypeOf(type, dialect),
    );
  }

  /** The wanted columns under only those rules that hold already, so that rows can be filled in and checked. */
  get withoutNewRules(): TableChange {
    const { stored, spec } = this;
    const columns = spec.columns.map((column) => ({
      ...column,
      notNull: column.notNull && !this.required.includes(column),
      constraints: column.constraints.filter(({ name }) => this.kept.has(name)),
    }));
    const indexes = spec.indexes.filter(({ name }) => this.kept.has(name));
    return new TableChange(stored, { name: spec.name, columns, indexes });
  }
}

/** By column: another column that has its values from now on. */
export type Sources = Readonly<Record<string, string>>;
