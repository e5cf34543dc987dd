import type { Selection } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import { selectionFor } from './labelOf.js';
import { mergeSelections } from './mergeSelections.js';
import { traceLabel } from './traceLabel.js';

/** How many relations are followed from the row. */
const DEPTH = 3;

const known = new WeakMap<object, Selection>();

/** What to load of a row for some of its getters. It is found out as for a label: from their source, and by running them. */
export function selectionOfGetters(getters: readonly { entity: EntityInfo; name: string }[]): Selection {
  return getters.reduce<Selection>(
    (all, getter) => {
      const { entity, name } = getter;
      const own =
        known.get(getter) ??
        mergeSelections(
          traceLabel(entity, DEPTH, false, (model) => Reflect.get(model, name)).selection,
          selectionFor(entity, [name], false, DEPTH),
        );
      known.set(getter, own);
      return mergeSelections(all, own);
    },
    { fields: [] },
  );
}
