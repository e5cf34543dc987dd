import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { CatalogColumn } from '../db/catalog/Catalog.js';
import type { KeyPart } from '../db/existing/ExistingTables.js';
import type { SqlDialect } from '../db/SqlDialect.js';
import type { BoundColumn, BoundValue } from './BoundColumn.js';

/** Undefined for an id that no row can have. */
export function partsOfId(id: unknown, count: number): unknown[] | undefined {
  try {
    const parts: unknown = JSON.parse(String(id));
    return Array.isArray(parts) && parts.length === count ? parts : undefined;
  } catch {
    return undefined;
  }
}

const partOf = (column: BoundColumn, table: string): KeyPart => ({
  kind: column.kind,
  facts: column.facts as CatalogColumn,
  column: column.bare(table),
  selected: column.selected(table),
});

/** The id of a key of several columns is the JSON list of their values. Only the database spells it, so it is exact. */
export function compositeKey(
  entity: EntityInfo,
  { existing }: SqlDialect,
  key: readonly BoundColumn[],
): BoundValue {
  const value = (table: string) => existing.keyList(key.map((column) => partOf(column, table)));
  return {
    kind: 'symbol',
    value,
    selected: value,
    decode: undefined,
    narrow(table, ids) {
      const lists = ids.map((id) => partsOfId(id, key.length)).filter((parts) => parts !== undefined);
      const parts = key.map((column, at) => ({
        ...partOf(column, table),
        values: lists.map((list) => list[at]),
        coerce: (value: unknown) => entity.field(column.name).coerce(value),
      }));
      return existing.hasParts(parts.filter(({ values }) => !values.includes(null)));
    },
  };
}
