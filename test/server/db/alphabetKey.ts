import { foldAccents } from '../../../src/query/foldAccents.js';

/** Unicode has the letters of Russian and of Arabic in order, and those that their neighbours add at the end. */
const ALPHABETS = [
  'аәбвгґғдђеєжҗзѕиіјкқҡлљмнңњоөпрстћуүұфхҳһцчҷџшщъыьэюя',
  'ابپتٹثجچحخدڈذرڑزژسشصضطظعغفڤقكگلمنںهھہويے',
];

/** Each of those letters, and the letter that has its place in the order of code points. */
export const PLACES: ReadonlyMap<string, string> = new Map(
  ALPHABETS.flatMap((alphabet) => {
    const places = Array.from(alphabet).toSorted();
    return Array.from(alphabet, (letter, at) => [letter, places[at] ?? letter] as const);
  }),
);

/** Text whose order by code point is alphabetical. */
export const alphabetKey = (text: string): string =>
  foldAccents(text).replace(/[\u0400-\u06ff]/g, (letter) => PLACES.get(letter) ?? letter);
