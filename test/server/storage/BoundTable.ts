import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { STAMPS } from '../../../src/model/reservedNames.js';
import type { Bounds } from '../../../src/security/Grant.js';
import type { CatalogConstraint, CatalogTable, TableName } from '../db/catalog/Catalog.js';
import { quoted } from '../db/quoted.js';
import type { SqlDialect } from '../db/SqlDialect.js';
import { BoundColumn, type BoundValue } from './BoundColumn.js';
import { compositeKey } from './compositeKey.js';
import { LOGIN, mappingOf, VERSION, type StorageMapping } from './StorageMapping.js';

export const qualified = ({ schema, name }: TableName): string =>
  schema === undefined ? quoted(name) : `${quoted(schema)}.${quoted(name)}`;

/** What start-up has found out about a table that someone else owns. */
export interface Existing {
  facts: CatalogTable;
  columns: readonly BoundColumn[];
  /** The foreign keys and unique constraints that the database checks only at the commit, and the model not at all. */
  deferred: readonly CatalogConstraint[];
}

/** An entity's storage mapping in an open database: how SQL reads and writes each of its values. */
export class BoundTable {
  readonly mapping: StorageMapping;
  /** In SQL, with its schema. */
  readonly name: string;
  /** The key's columns. There are none where the table has no key. */
  readonly key: readonly BoundColumn[];
  /** Whether the database sees to it that the key names one row. */
  readonly hasUniqueKey: boolean;
  /** What nobody can do, whatever the ACLs say. */
  readonly bounds: Bounds | undefined;
  private readonly columns = new Map<string, BoundColumn>();
  private readonly computed = new Map<string, BoundValue>();

  constructor(
    readonly entity: EntityInfo,
    readonly dialect: SqlDialect,
    /** The table of another entity in the same database. */
    readonly neighbour: (entity: EntityInfo) => BoundTable,
    readonly existing?: Existing,
  ) {
    const mapping = (this.mapping = mappingOf(entity));
    this.name = existing ? qualified(existing.facts) : quoted(mapping.table);
    for (const column of existing?.columns ?? this.ownColumns()) this.columns.set(column.name, column);
    const id = this.columns.get('id');
    this.key = id ? [id] : mapping.keyFields.map(({ name }) => this.column(name));
    if (this.key.length > 1) this.computed.set('id', compositeKey(entity, dialect, this.key));
    for (const { name, storedAs: kind } of STAMPS.map((stamp) => entity.field(stamp))) {
      const nothing = () => `cast(null as ${dialect.columnTypes[kind]})`;
      this.computed.set(name, {
        kind,
        value: nothing,
        selected: nothing,
        decode: undefined,
        narrow: () => undefined,
      });
    }
    this.hasUniqueKey = !existing || this.isUnique(existing.facts);
    this.bounds = existing && this.boundsOf(existing.facts);
  }

  /** What follows a select to lock its rows. That takes the right to update them. */
  get lockRows(): string {
    return this.bounds?.update === false ? '' : this.dialect.lockRows;
  }

  findColumn(name: string): BoundColumn | undefined {
    return this.columns.get(name);
  }

  column(name: string): BoundColumn {
    const column = this.columns.get(name);
    if (!column) throw this.entity.mistake(name, 'has no column');
    return column;
  }

  /** Undefined for what takes more than the table to compute: a missing `VERSION` or `LOGIN`, and the id where there is no key. */
  findValue(name: string): BoundValue | undefined {
    return this.columns.get(name) ?? this.computed.get(name);
  }

  private ownColumns(): BoundColumn[] {
    const { entity, mapping, dialect } = this;
    const values = [
      ...entity.storedFields,
      { name: VERSION, storedAs: 'integer' } as const,
      ...(entity.isUser ? [{ name: LOGIN, storedAs: 'text' } as const] : []),
    ];
    return values.map(({ name, storedAs }) => {
      const column = new BoundColumn(dialect, name, storedAs, mapping.column(name));
      const field = entity.findField(name);
      // The options may have been put in another order since a row was written.
      if (field?.type.hasOptions && storedAs === 'list') column.tolerate(field);
      return column;
    });
  }

  private isUnique({ constraints }: CatalogTable): boolean {
    const names = this.key.map(({ facts }) => facts?.name);
    return (
      this.key.every(({ facts }) => !facts?.isNullable) &&
      constraints.some(
        ({ kind, isPartial, columns }) =>
          (kind === 'primary' || kind === 'unique') &&
          !isPartial &&
          columns.every((name) => names.includes(name)),
      )
    );
  }

  private boundsOf({ may }: CatalogTable): Bounds {
    const fixed = [...this.columns.values()].filter(
      ({ name, kind, facts }) => name !== 'id' && (kind === 'bytes' || facts?.isGenerated),
    );
    const actions =
      this.key.length > 0 ? may : { read: may.read, create: false, update: false, delete: false };
    // Other rows may refer to a key of one column, so it stays, as any id does.
    const keptFields = this.key.length === 1 ? this.mapping.keyFields.map(({ name }) => name) : [];
    return { ...actions, fixedFields: fixed.map(({ name }) => name), keptFields };
  }
}
