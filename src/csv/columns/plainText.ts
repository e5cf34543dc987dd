import { textOf, type Cell } from '../file/Sheet.js';
import { restore } from '../formulas.js';

/** Joins accents that macOS saves apart from their letters. Full normalisation would also swap some Japanese names' characters. */
export const composeAccents = (text: string): string =>
  /[\u0300-\u036f\u3099\u309a]/.test(text)
    ? text.replace(/.[\u0300-\u036f\u3099\u309a]+/gu, (letter) => letter.normalize())
    : text;

export const plainText = (cell: Cell): string => composeAccents(restore(textOf(cell)));
