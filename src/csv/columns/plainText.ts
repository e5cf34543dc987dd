import { textOf, unformatted, type Cell } from '../file/Sheet.js';
import { restore } from '../formulas.js';

/** Joins accents that macOS saves apart from their letters. Full normalisation would also swap some Japanese names' characters. */
export const composeAccents = (text: string): string =>
  /[\u0300-\u036f\u3099\u309a]/.test(text)
    ? text.replace(/.[\u0300-\u036f\u3099\u309a]+/gu, (letter) => letter.normalize())
    : text;

const digitsIn = (text: string) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');

/** A cell as it shows, unless its number format hides digits. */
export function fullText(cell: Cell): string {
  if (typeof cell !== 'object') return textOf(cell);
  const plain = textOf(unformatted(cell));
  return /\d/.test(cell.shown) && digitsIn(cell.shown).includes(digitsIn(plain)) ? cell.shown : plain;
}

export const plainText = (cell: Cell): string => composeAccents(restore(fullText(cell)));
