import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { Item } from './Draft.js';

/** A nested row is updated where the caller can see a row with its id, and created otherwise. */
export type SaveMode = 'create' | 'update' | 'nested';

/** `saveRows` within one mutation. It hands itself to the steps that save what its rows nest. */
export type Save = (entity: EntityInfo, items: readonly Item[], mode: SaveMode) => Promise<Id[]>;

/** Two parents may nest the same row. It is written once, with what both say. */
function foldRepeats(entity: EntityInfo, items: readonly Item[]): { distinct: Item[]; places: number[] } {
  const distinct: Item[] = [];
  const placeOf = new Map<unknown, number>();
  const places = items.map((item) => {
    const key = entity.idField.coerce((item.input as { id?: unknown }).id) ?? item;
    const place = placeOf.get(key) ?? distinct.length;
    placeOf.set(key, place);
    distinct[place] = {
      ...item,
      input: { ...(distinct[place]?.input as object), ...(item.input as object) },
    };
    return place;
  });
  return { distinct, places };
}

/** Saves nested rows, and gives the id of each. */
export async function saveNested(save: Save, entity: EntityInfo, items: readonly Item[]): Promise<Id[]> {
  const { distinct, places } = foldRepeats(entity, items);
  const ids = await save(entity, distinct, 'nested');
  return places.map((place) => ids[place] as Id);
}
