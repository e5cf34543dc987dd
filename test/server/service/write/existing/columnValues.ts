import type { Values } from '../../../../../src/model/Backend.js';
import type { BoundColumn } from '../../../storage/BoundColumn.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import type { Draft } from '../Draft.js';
import type { Mutation } from '../Mutation.js';
import { storedForms } from '../storage.js';

export function writableColumns(table: BoundTable, names: readonly string[]): BoundColumn[] {
  const isSpokenFor = (name: string) => name === 'id' && table.mapping.keyFields.length > 0;
  return names
    .flatMap((name) => (isSpokenFor(name) ? [] : (table.findColumn(name) ?? [])))
    .filter(({ kind, facts }) => kind !== 'bytes' && !facts?.isGenerated);
}

/** A password is hashed once, however often its row is tried. */
export async function valuesOf(
  { scope }: Mutation,
  table: BoundTable,
  drafts: readonly Draft[],
): Promise<Map<Draft, Values>> {
  const rows = await storedForms(scope, table.entity, drafts);
  const stamps = ['created', 'modified'].filter((name) => table.findColumn(name));
  const coarse = stamps.every((name) => table.column(name).form.hasWholeSeconds) ? stamps : [];
  return new Map(
    drafts.map((draft, at) => {
      const row = { ...rows[at] };
      for (const name of coarse) {
        const stamp = row[name];
        if (stamp instanceof Date && !(name in draft.given))
          row[name] = new Date(stamp.getTime() - stamp.getMilliseconds());
      }
      return [draft, row];
    }),
  );
}
