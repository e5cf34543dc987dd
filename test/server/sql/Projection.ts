import { sql } from 'kysely';
import type { DataRow } from '../../../src/model/Backend.js';
import type { Filter } from '../../../src/query/filter.js';
import type { Access } from '../../../src/security/Access.js';
import type { EntityAccess, Holds } from '../../../src/security/EntityAccess.js';
import { secureFormula } from '../../../src/security/secureFilter.js';
import type { RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { VERSION } from '../storage/StorageMapping.js';
import { fieldSql, filterSql, onlyWhere } from './filterSql.js';
import type { Table } from './Table.js';

interface Column {
  name: string;
  /** Its name in the result. */
  key: string;
  decode: ((raw: unknown) => unknown) | undefined;
}

interface Extras {
  conditions?: readonly Filter[];
  /** A condition that is known to hold for every selected row. */
  given?: Filter;
  /** Asks for `_version`, as the user with this access gets it. */
  versionFor?: EntityAccess | undefined;
  /** Whose view formulas take. Without it, they take in every row. */
  access?: Access;
}

/** Without a version column, it follows from the values that the user sees. Hidden ones could be guessed from it. */
function digestSql(table: Table, access: EntityAccess): Sql {
  const { bound, dialect, entity } = table;
  const values = entity.storedFields.flatMap(({ name, isWriteOnly, storedAs }) => {
    const column = isWriteOnly || storedAs === 'bytes' ? undefined : bound.findColumn(name);
    return column ? onlyWhere(access.visible(name), table, sql.raw(column.bare(table.alias))) : [];
  });
  return dialect.existing.numberFrom(dialect.existing.digest(values));
}

/** What a select gives for each row: some fields, and whether each of some conditions holds. */
export class Projection {
  private readonly flags = new Map<Filter, string>();
  private readonly columns: Column[];

  /** The first field is `id`. */
  constructor(
    private readonly table: Table,
    fields: readonly { name: string }[],
    private readonly extras: Extras = {},
  ) {
    const { conditions = [], given, versionFor } = extras;
    const { length } = (this.columns = [...fields, ...(versionFor ? [{ name: VERSION }] : [])].map(
      ({ name }, at) => ({
        name,
        key: table.resultName(name, at),
        decode: table.decoderOf(name),
      }),
    ));
    for (const condition of conditions) {
      if (condition.kind === 'constant' || condition === given || this.flags.has(condition)) continue;
      this.flags.set(condition, table.resultName(`_${this.flags.size}`, length + this.flags.size));
    }
  }

  get sql(): Sql {
    const { table } = this;
    // Most are joined as text, which costs far less than a node for each.
    const plain: string[] = [];
    const others: Sql[] = [];
    for (const { name, key } of this.columns) {
      const selected = table.bound.findValue(name)?.selected(table.alias);
      if (selected === undefined) others.push(sql`${this.computedSql(name)} as ${sql.id(key)}`);
      else if (name === VERSION && table.bound.existing) plain.push(`coalesce(${selected}, 0) as "${key}"`);
      else plain.push(selected === `${table.alias}."${key}"` ? selected : `${selected} as "${key}"`);
    }
    for (const [condition, key] of this.flags)
      others.push(sql`(${filterSql(condition, table)}) is true as ${sql.raw(key)}`);
    const columns = sql.raw(plain.join(', '));
    return others.length === 0 ? columns : sql.join(plain.length > 0 ? [columns, ...others] : others);
  }

  /** Null where an outer join found no row. */
  idOf(raw: RawRow): unknown {
    return raw[this.columns[0]?.key ?? ''];
  }

  rowOf(raw: RawRow): DataRow {
    const row: RawRow = {};
    for (const { name, key, decode } of this.columns) {
      const value = raw[key];
      row[name] = decode && value !== null ? decode(value) : value;
    }
    return row as DataRow;
  }

  holdsFor(raw: RawRow): Holds {
    return (condition) => {
      if (condition.kind === 'constant') return condition.value;
      return condition === this.extras.given || Boolean(raw[this.flags.get(condition) ?? '']);
    };
  }

  /** The same for rows on which the same conditions hold. */
  signatureOf(raw: RawRow): string {
    let signature = '';
    if (this.flags.size > 0) for (const key of this.flags.values()) signature += raw[key] ? '1' : '0';
    return signature;
  }

  private computedSql(name: string): Sql {
    const { table } = this;
    const { versionFor, access } = this.extras;
    if (name === VERSION && versionFor) return digestSql(table, versionFor);
    const field = table.entity.findField(name);
    if (!field?.isFormula) return table.column(name);
    const formula = access && secureFormula(access, field);
    return table.dialect.selectable(field.storedAs, fieldSql({ field: name, formula }, table, true));
  }
}
