import { foldLetter, isAscii } from '../../../src/query/text.js';

/** No script beyond this point has letter cases. */
const LAST_CASED = 0x1e943;

let byFolded: Map<string, string[]> | undefined;

/** The other cases of each folded letter outside ASCII. */
export function otherCases(): ReadonlyMap<string, readonly string[]> {
  if (!byFolded) {
    byFolded = new Map();
    for (let point = 0x80; point <= LAST_CASED; point++) {
      const letter = String.fromCodePoint(point);
      const folded = foldLetter(letter);
      if (folded !== letter) byFolded.set(folded, [...(byFolded.get(folded) ?? []), letter]);
    }
  }
  return byFolded;
}

/** Every case of a letter. Spelling them out lets SQL ignore case without relying on a database's locale. */
export function casesOf(letter: string): string[] {
  if (isAscii(letter)) return [...new Set([letter.toLowerCase(), letter.toUpperCase()])];
  const folded = foldLetter(letter);
  return [folded, ...(otherCases().get(folded) ?? [])];
}
