import { uniqueKeysOf } from '../../../../src/model/uniqueKeysOf.js';
import type { BoundTable } from '../../storage/BoundTable.js';
import type { Draft } from '../write/Draft.js';
import { targetsFirst } from '../write/existing/createInExisting.js';
import { textOfKey } from '../write/unique/checkUnique.js';

/** The stored rows that may be valid only together: those that exchange unique values, or rearrange a tree. */
function entangled({ entity }: BoundTable, drafts: readonly Draft[]): Set<Draft> {
  const stored = drafts.filter((draft) => draft.stored);
  const moves = ({ changedFields }: Draft) =>
    changedFields.some((name) => entity.findField(name)?.reference?.options.isTree);
  const found = new Set(stored.filter(moves));
  for (const key of uniqueKeysOf(entity).filter(({ within }) => within.length > 0)) {
    const filled = stored.filter(({ changedFields }) => changedFields.length > 0);
    const holders = new Map(filled.map((draft) => [textOfKey(key, draft.stored?.row ?? {}), draft]));
    for (const draft of filled.filter(({ after }) => after[key.field.name] !== null)) {
      const holder = holders.get(textOfKey(key, draft.after));
      if (holder && holder !== draft) found.add(draft).add(holder);
    }
  }
  return found;
}

/** The drafts in the order in which they are saved with their hooks. Most have a turn of their own. */
export function turnsOf(table: BoundTable, drafts: readonly Draft[]): Draft[][] {
  const together = entangled(table, drafts);
  const shared = drafts.filter((draft) => together.has(draft));
  const ordered =
    table.existing && drafts.some(({ stored }) => !stored) ? targetsFirst(table, drafts) : drafts;
  return ordered.flatMap((draft) => (!together.has(draft) ? [[draft]] : draft === shared[0] ? [shared] : []));
}
