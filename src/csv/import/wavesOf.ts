import type { Pacer } from '../Pacer.js';
import type { PlannedRow } from './ImportJob.js';

const ON_PATH = -1;

/** Groups rows so that each comes after those that it needs. One link of a circle cannot, and is written afterwards. */
export async function wavesOf(rows: readonly PlannedRow[], pacer: Pacer): Promise<PlannedRow[][]> {
  const depths = new Map<PlannedRow, number>();
  const waves: PlannedRow[][] = [];
  await pacer.each(rows, (row) => {
    // A list of its own in place of recursion, as a chain may be as long as the file.
    const path = row.needs && !depths.has(row) ? [row] : [];
    for (let last = path.at(-1); last; last = path.at(-1)) {
      depths.set(last, ON_PATH);
      const needs = Object.values(last.needs ?? {});
      const next = needs.find((need) => !depths.has(need));
      if (next) {
        path.push(next);
      } else {
        depths.set(last, 1 + Math.max(ON_PATH, ...needs.map((need) => depths.get(need) ?? 0)));
        path.pop();
      }
    }
    (waves[depths.get(row) ?? 0] ??= []).push(row);
  });
  return waves;
}
