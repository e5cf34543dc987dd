import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { StoredType } from '../../../src/model/fieldTypes/index.js';
import type { Transaction } from '../db/Database.js';
import { FORMAT_VERSION, FORMER_USER, OWN_TABLES, ownTablesSql } from '../db/ownTables.js';
import { mappingOf } from '../storage/StorageMapping.js';
import type { TableSpec } from './tableSpec.js';

/** What the server made of a table. Anything else on it is the app's own. */
export interface TableRecord {
  /** SQL's types say too little: to SQLite a date, a decimal and a string are all text. */
  columns: Record<string, StoredType>;
  constraints: string[];
  indexes: string[];
}

export const recordOf = ({ columns, indexes }: TableSpec): TableRecord => ({
  columns: Object.fromEntries(columns.map(({ name, type }) => [name, type])),
  constraints: columns.flatMap(({ constraints }) => constraints.map(({ name }) => name)),
  indexes: indexes.map(({ name }) => name),
});

const TABLE = 'table ';
const MIGRATION = 'migration ';

function checkFormat(format: string | undefined): void {
  if (format === String(FORMAT_VERSION)) return;
  throw new Error(
    Number(format) > FORMAT_VERSION
      ? `The database has format version ${format}, and this entity-admin reads version ${FORMAT_VERSION}. Install the newer entity-admin that wrote it. Nothing was changed.`
      : 'The table "_entity_admin" has no valid format version, so entity-admin did not write it or it is damaged. Nothing was changed.',
  );
}

/** The table `_entity_admin`: the format version, the tables that are the server's, and the migrations that ran. */
export class Ledger {
  /** The server's indexes as they were before this start, which may take them off and put them back. */
  readonly formerIndexes: ReadonlySet<string>;
  /** The entities that have the option `table`, and the former tables of the server's that they name. */
  readonly mapped = new Set<string>();

  private constructor(
    readonly transaction: Transaction,
    private readonly entries: Map<string, string>,
    /** Whether the server had never opened this database. */
    readonly isNew: boolean,
  ) {
    this.formerIndexes = new Set(this.tableNames.flatMap((name) => this.table(name)?.indexes ?? []));
  }

  /** Makes the server's own tables where there are none. */
  static async open(transaction: Transaction): Promise<Ledger> {
    const { schema } = transaction.dialect;
    if (await schema.occupantOf(transaction, '_entity_admin')) {
      const [sample = {}] = await transaction.queryText('select * from _entity_admin limit 1');
      const rows =
        'key' in sample && 'value' in sample
          ? await transaction.queryText(
              `select key, value from _entity_admin where cast(key as text) not like '${FORMER_USER}%'`,
            )
          : [];
      const entries = new Map(rows.map(({ key, value }) => [String(key), String(value)]));
      checkFormat(entries.get('format'));
      return new Ledger(transaction, entries, false);
    }
    for (const name of OWN_TABLES) {
      if (await schema.occupantOf(transaction, name))
        throw new Error(
          `The database has a table "${name}" that entity-admin did not make, and the server needs that name. Rename it, or use another database.`,
        );
    }
    for (const text of ownTablesSql(transaction.dialect)) await transaction.queryText(text);
    const ledger = new Ledger(transaction, new Map(), true);
    await ledger.write('format', String(FORMAT_VERSION));
    return ledger;
  }

  /**
   * Keeps this start away from the existing tables that models name. One that the server once made stays on record,
   * so that it is the server's again when its model drops the option.
   */
  async standBackFrom(entities: readonly EntityInfo[]): Promise<void> {
    const { transaction } = this;
    const mappings = entities.map(mappingOf);
    const existing = mappings.filter(({ isExisting }) => isExisting);
    for (const mapping of existing) {
      this.mapped.add(mapping.entity.name);
      for (const name of this.tableNames.filter((own) => own.toLowerCase() === mapping.table.toLowerCase())) {
        const isInUse = mappings.some(({ isExisting, table }) => !isExisting && table === name);
        if (isInUse || !(await transaction.dialect.schema.isSameTable(transaction, mapping, name))) continue;
        this.entries.delete(TABLE + name);
        this.mapped.add(name);
      }
    }
  }

  occupantOf(name: string): Promise<string | undefined> {
    return this.transaction.dialect.schema.occupantOf(this.transaction, name);
  }

  get tableNames(): string[] {
    return [...this.entries.keys()]
      .filter((key) => key.startsWith(TABLE))
      .map((key) => key.slice(TABLE.length));
  }

  table(name: string): TableRecord | undefined {
    const text = this.entries.get(TABLE + name);
    return text === undefined ? undefined : (JSON.parse(text) as TableRecord);
  }

  noteTable(name: string, record: TableRecord): Promise<void> {
    return this.write(TABLE + name, JSON.stringify(record));
  }

  async forgetTable(name: string): Promise<void> {
    this.entries.delete(TABLE + name);
    await this.transaction.query(sql`delete from _entity_admin where key = ${TABLE + name}`);
  }

  hasRun(migration: string): boolean {
    return this.entries.has(MIGRATION + migration);
  }

  noteRun(migration: string): Promise<void> {
    return this.write(MIGRATION + migration, new Date().toISOString());
  }

  private async write(key: string, value: string): Promise<void> {
    this.entries.set(key, value);
    await this.transaction.query(
      sql`insert into _entity_admin (key, value) values (${key}, ${value}) on conflict (key) do update set value = excluded.value`,
    );
  }
}
