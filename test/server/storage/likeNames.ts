import { pluralise } from '../../../src/model/naming.js';

const MOST_LISTED = 20;

const lettersOf = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Whether two names differ only as conventions do, like `FilmActor`, `film_actor` and `film_actors`. */
export function areAlike(a: string, b: string): boolean {
  const [left, right] = [lettersOf(a), lettersOf(b)];
  return left === right || pluralise(left) === right || pluralise(right) === left;
}

export const listOf = (names: readonly string[]): string =>
  names
    .slice(0, MOST_LISTED)
    .map((name) => `"${name}"`)
    .join(', ') + (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '');
