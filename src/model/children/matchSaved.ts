import type { DataRow, Values } from '../Backend.js';
import type { EntityInfo } from '../EntityInfo.js';

/**
 * For each row that was sent without knowing its id, the one among `stored` that it became. A backend does not say,
 * and others may have added rows too, so it is the first that has most of the values sent.
 */
export function matchSaved(
  entity: EntityInfo,
  sent: readonly Values[],
  stored: readonly DataRow[],
): (DataRow | undefined)[] {
  const free = new Set(stored);
  const differences = (values: Values, row: DataRow) =>
    entity.storedFields.filter(
      (field) => field.name in values && !field.isSame(values[field.name], row[field.name]),
    ).length;

  function claim(values: Values, most: number): DataRow | undefined {
    let best: DataRow | undefined;
    for (const row of free) {
      const count = differences(values, row);
      if (count > most) continue;
      [best, most] = [row, count - 1];
      if (count === 0) break;
    }
    if (best) free.delete(best);
    return best;
  }

  // Exact matches come first, so that a row which a hook has changed takes no other's place.
  const exact = sent.map((values) => claim(values, 0));
  return sent.map((values, at) => exact[at] ?? claim(values, Infinity));
}
