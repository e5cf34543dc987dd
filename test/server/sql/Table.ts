import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { isSortable } from '../../../src/query/comparison.js';
import { aclsOf } from '../../../src/security/aclsOf.js';
import type { Sql, SqlDialect } from '../db/SqlDialect.js';
import type { BoundTable } from '../storage/BoundTable.js';
import { LOGIN } from '../storage/StorageMapping.js';

/** Rows without a key are ordered by so many of their first fields, and then by their ids. */
const LEADING_FIELDS = 3;

/** What the id of a row without a key follows from. It must tell nothing of a field that someone may not see. */
function openFields({ entity, mapping }: BoundTable) {
  const hidden = aclsOf(entity).flatMap(({ hiddenFields = [] }): readonly string[] => hiddenFields);
  return entity.storedFields.filter(
    ({ name, reference, isWriteOnly }) =>
      mapping.findColumn(name) !== undefined &&
      !isWriteOnly &&
      !hidden.some((other) => other === name || other === reference?.name),
  );
}

/** An entity's table under its alias in one statement. */
export class Table {
  readonly entity: EntityInfo;
  readonly dialect: SqlDialect;

  constructor(
    readonly bound: BoundTable,
    /** How many subqueries lie around it. */
    readonly depth = 0,
    /** Tables that can see each other differ in depth, unless they are joined. */
    readonly alias = `t${depth}`,
    /** Whether the statement may come to one row many times, as it comes to a project from each of its tasks. */
    readonly repeats = false,
  ) {
    this.entity = bound.entity;
    this.dialect = bound.dialect;
  }

  /** For a `from` clause. */
  get source(): Sql {
    return sql.raw(`${this.bound.name} as ${this.alias}`);
  }

  get name(): Sql {
    return sql.raw(this.alias);
  }

  /** A condition that holds, or ends the statement once its time is up. */
  get inTime(): Sql | undefined {
    return this.dialect.inTime(this.bound.existing ? undefined : this.name);
  }

  /** What orders the rows where nothing else does. */
  get keyOrder(): Sql[] {
    const { bound, dialect } = this;
    const ordered = (name: string) => dialect.comparable(this.kindOf(name), this.column(name));
    if (bound.key.length > 1) return bound.key.map((part) => sql.raw(part.bare(this.alias)));
    const leading =
      bound.key.length === 0 ? openFields(bound).filter(isSortable).slice(0, LEADING_FIELDS) : [];
    return [...leading.map(({ name }) => ordered(name)), ordered('id')];
  }

  kindOf(name: string): StorageKind {
    const field = this.entity.findField(name);
    return this.bound.findValue(name)?.kind ?? (field?.isFormula ? field.storedAs : 'symbol');
  }

  /** A stored field, or `LOGIN`, as an expression that compares and sorts as its kind does. */
  column(name: string): Sql {
    const { bound, dialect, alias } = this;
    const value = bound.findValue(name)?.value(alias);
    if (value !== undefined) return sql.raw(value);
    if (name === LOGIN) return dialect.fold(this.column('email'));
    return dialect.existing.digest([sql`1`, ...openFields(bound).map((field) => this.column(field.name))]);
  }

  /** A field as it has to be selected for `decode`. */
  selected(name: string): Sql {
    const selected = this.bound.findValue(name)?.selected(this.alias);
    return selected === undefined ? this.column(name) : sql.raw(selected);
  }

  /** Undefined where what is selected is the field's value already. */
  decoderOf(name: string): ((raw: unknown) => unknown) | undefined {
    const field = this.entity.findField(name);
    if (!field?.isFormula) return this.bound.findValue(name)?.decode;
    const decode = this.dialect.decoderOf(field.storedAs);
    // A result that the field cannot hold, such as a key that is not among its options, is empty.
    return (raw) => field.coerce(decode ? decode(raw) : raw) ?? null;
  }

  decode(name: string, raw: unknown): unknown {
    const decode = this.decoderOf(name);
    return decode && raw !== null ? decode(raw) : raw;
  }

  /** Whether a field has one of the values. */
  isAmong(name: string, values: readonly unknown[]): Sql {
    return this.narrowed(name, values, this.dialect.isAmong(this.kindOf(name), this.column(name), values));
  }

  /** Lets an index answer a condition that holds only where a field has one of the values. */
  narrowed(name: string, values: readonly unknown[], condition: Sql): Sql {
    const narrow = this.bound.findValue(name)?.narrow(this.alias, values);
    return narrow ? sql`(${narrow} and ${condition})` : condition;
  }

  /** A reference of this table and the key of its target, in forms that `=` can compare, with their indexes if possible. */
  link(reference: string, target: Table): { from: Sql; to: Sql } {
    const [from, to] = [this.bound.column(reference), target.bound.column('id')];
    const side = (column: typeof from, alias: string) => {
      if (from.facts?.baseType === to.facts?.baseType) return sql.raw(column.bare(alias));
      return sql.raw(from.kind === to.kind ? column.value(alias) : `cast(${column.value(alias)} as text)`);
    };
    return { from: side(from, this.alias), to: side(to, target.alias) };
  }

  /** Whether a reference of this table points at the target's row. */
  refersTo(reference: string, target: Table): Sql {
    const { from, to } = this.link(reference, target);
    return sql`${to} = ${from}`;
  }

  inner(entity: EntityInfo): Table {
    return new Table(this.bound.neighbour(entity), this.depth + 1);
  }

  /** The table that a reference leads to, in a subquery. */
  referred(entity: EntityInfo): Table {
    return new Table(this.bound.neighbour(entity), this.depth + 1, undefined, true);
  }

  /** The `number`th table that is joined in this statement. */
  joined(entity: EntityInfo, number: number): Table {
    return new Table(this.bound.neighbour(entity), this.depth, `j${number}`, true);
  }

  /** This table, where it is joined to rows that refer to it. */
  get repeated(): Table {
    return new Table(this.bound, this.depth, this.alias, true);
  }

  /** This table, where only a few of its rows are wanted however often the statement comes to each. */
  get once(): Table {
    return new Table(this.bound, this.depth, this.alias);
  }

  /** What a select calls the value at a position of this table's projection. It must clash with no other's. */
  resultName(name: string, position: number): string {
    const { existing, mapping } = this.bound;
    return existing || this.alias.startsWith('j') || this.entity.findField(name)?.isFormula
      ? `_${this.alias}_${position}`
      : (mapping.findColumn(name) ?? name);
  }
}
