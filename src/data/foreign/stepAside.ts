import type { Backend, DataRow, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { uniqueKeysOf, type UniqueKey } from '../../model/uniqueKeysOf.js';
import { isNull, not } from '../../query/filter.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { Item } from './Journal.js';

/** Whether one of the rows to write needs the unique value that a stored row holds. */
export const isInTheWay = ({ field, within }: UniqueKey, stored: DataRow, rows: readonly Values[]): boolean =>
  !isEmpty(stored[field.name]) &&
  rows.some((row) =>
    [field, ...within].every((part) => part.isSame(row[part.name] ?? null, stored[part.name])),
  );

/**
 * The updates that move rows to unused numbers for a moment. A backend that writes one row at a time would otherwise
 * refuse rows that swap their unique positions.
 */
export async function stepAside(
  backend: Backend,
  entity: EntityInfo,
  changed: readonly Item[],
  stored: ReadonlyMap<unknown, DataRow>,
): Promise<Item[]> {
  const results = changed.map(({ row }) => ({ ...stored.get(row.id), ...row }));
  const steps: Item[] = [];
  for (const key of uniqueKeysOf(entity)) {
    const { name, storedAs, reference } = key.field;
    const moving = changed.filter(({ row }) => {
      const before = stored.get(row.id);
      return (
        before &&
        name in row &&
        !key.field.isSame(row[name], before[name]) &&
        isInTheWay(key, before, results)
      );
    });
    if (storedAs !== 'integer' || reference || moving.length === 0) continue;
    const orderBy = [{ path: name, descending: true }];
    const { rows } = await backend.list(entity, {
      filter: not(isNull(name)),
      orderBy,
      take: 1,
      select: { fields: [name] },
    });
    // A backend may leave out a sort that it does not offer.
    const known = [...rows, ...stored.values(), ...results].map((row) => Number(row[name]) || 0);
    const highest = known.reduce((a, b) => Math.max(a, b));
    steps.push(
      ...moving.map((item, at) => ({ ...item, row: { id: item.row.id, [name]: highest + at + 1 } })),
    );
  }
  return steps;
}
