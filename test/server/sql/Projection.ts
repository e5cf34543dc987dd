import { sql } from 'kysely';
import type { DataRow } from '../../../src/model/Backend.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { Filter } from '../../../src/query/filter.js';
import type { Holds } from '../../../src/security/EntityAccess.js';
import type { RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { filterSql } from './filterSql.js';
import type { Table } from './Table.js';

/** What a select gives for each row: some fields, and whether each of some conditions holds. */
export class Projection {
  private readonly flags = new Map<Filter, string>();
  private readonly decoders: { name: string; decode: ((raw: unknown) => unknown) | undefined }[];

  /** `given` is a condition that is known to hold for every selected row. */
  constructor(
    private readonly table: Table,
    fields: readonly FieldInfo[],
    conditions: readonly Filter[],
    private readonly given?: Filter,
  ) {
    this.decoders = fields.map(({ name, typeName }) => ({ name, decode: table.dialect.decoderOf(typeName) }));
    for (const condition of conditions) {
      if (condition.kind !== 'constant' && condition !== given && !this.flags.has(condition))
        this.flags.set(condition, `_${this.flags.size}`);
    }
  }

  get sql(): Sql {
    const columns = [...this.decoders.map(({ name }) => name), '_version'].map((name) =>
      this.table.columnText(name),
    );
    const flags = [...this.flags].map(
      ([condition, name]) => sql`(${filterSql(condition, this.table)}) is true as ${sql.id(name)}`,
    );
    return sql.join([sql.raw(columns.join(', ')), ...flags]);
  }

  rowOf(raw: RawRow): DataRow {
    const row: RawRow = {};
    for (const { name, decode } of this.decoders) {
      const value = raw[name];
      row[name] = decode && value !== null ? decode(value) : value;
    }
    row._version = raw._version;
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
    for (const name of this.flags.values()) signature += raw[name] ? '1' : '0';
    return signature;
  }
}
