import { sql } from 'kysely';
import type { DataRow } from '../../../src/model/Backend.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { Filter } from '../../../src/query/filter.js';
import type { Holds } from '../../../src/security/EntityAccess.js';
import type { RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { filterSql } from './filterSql.js';
import type { Table } from './Table.js';

interface Column {
  name: string;
  /** Its name in the result. */
  key: string;
  decode: ((raw: unknown) => unknown) | undefined;
}

/** What a select gives for each row: some fields, and whether each of some conditions holds. */
export class Projection {
  private readonly flags = new Map<Filter, string>();
  private readonly columns: Column[];

  /** The first field is `id`. `given` is a condition that is known to hold for every selected row. */
  constructor(
    private readonly table: Table,
    fields: readonly Pick<FieldInfo, 'name' | 'storedAs'>[],
    conditions: readonly Filter[],
    private readonly given?: Filter,
  ) {
    this.columns = fields.map(({ name, storedAs }, at) => ({
      name,
      key: table.resultName(name, at),
      decode: table.dialect.decoderOf(storedAs),
    }));
    for (const condition of conditions) {
      if (condition.kind === 'constant' || condition === given || this.flags.has(condition)) continue;
      this.flags.set(condition, table.resultName(`_${this.flags.size}`, fields.length + this.flags.size));
    }
  }

  get sql(): Sql {
    const { table } = this;
    const columns = sql.raw(
      this.columns
        .map(({ name, key }) => table.columnText(name) + (key === name ? '' : ` as "${key}"`))
        .join(', '),
    );
    if (this.flags.size === 0) return columns;
    const flags = [...this.flags].map(
      ([condition, key]) => sql`(${filterSql(condition, table)}) is true as ${sql.raw(key)}`,
    );
    return sql.join([columns, ...flags]);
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
      return condition === this.given || Boolean(raw[this.flags.get(condition) ?? '']);
    };
  }

  /** The same for rows on which the same conditions hold. */
  signatureOf(raw: RawRow): string {
    let signature = '';
    if (this.flags.size > 0) for (const key of this.flags.values()) signature += raw[key] ? '1' : '0';
    return signature;
  }
}

/** The column that counts a row's changes. */
export const VERSION = { name: '_version', storedAs: 'integer' } as const;
