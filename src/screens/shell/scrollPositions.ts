import type { Location } from 'react-router-dom';

/** Left and top, of the page and then of each of its tables. */
export type Positions = [number, number][];

/** In the tab's own storage, as Back may also come from another site. */
const KEY = 'entity-admin:scroll';
/** As many entries as a browser keeps in a tab's history. */
const MOST_KEPT = 50;

const nameOf = ({ key, pathname }: Location) => `${key} ${pathname}`;

function readAll(): Map<string, Positions> {
  try {
    return new Map(JSON.parse(sessionStorage.getItem(KEY) ?? '[]') as [string, Positions][]);
  } catch {
    return new Map();
  }
}

/** Where an entry of the history was left. */
export const readPositions = (location: Location): Positions | undefined => readAll().get(nameOf(location));

export function storePositions(location: Location, positions: Positions): void {
  const all = readAll();
  all.delete(nameOf(location));
  all.set(nameOf(location), positions);
  try {
    sessionStorage.setItem(KEY, JSON.stringify([...all].slice(-MOST_KEPT)));
  } catch {
    // Storage is blocked or full, so pages start at their top.
  }
}
