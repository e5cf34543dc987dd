import type { TextMatch } from './filter.js';

/** One letter for all its cases. It maps one code point to one, and never across the ASCII boundary. */
export function foldLetter(letter: string): string {
  if (letter < '\x80') return letter.toLowerCase();
  const isUsable = (other: string) => other.length === letter.length && other >= '\x80';
  const upper = letter.toUpperCase();
  const lower = (isUsable(upper) ? upper : letter).toLowerCase();
  return isUsable(lower) ? lower : letter;
}

export const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

export const foldCase = (text: string): string =>
  isAscii(text) ? text.toLowerCase() : Array.from(text, foldLetter).join('');

/** Orders by code point, as both databases do; `<` would order by UTF-16 unit. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export const ANY_TEXT = Symbol('%');
export const ANY_LETTER = Symbol('_');
/** Literal code points and wildcards. */
export type Pattern = (string | typeof ANY_TEXT | typeof ANY_LETTER)[];

export function patternOf(comparison: TextMatch | 'equal', text: string): Pattern {
  if (comparison === 'like') {
    return Array.from(text.matchAll(/\\(.)|./gsu), ([letter, escaped]) => {
      if (letter === '%') return ANY_TEXT;
      return letter === '_' ? ANY_LETTER : (escaped ?? letter);
    });
  }
  const pattern: Pattern = Array.from(text);
  if (comparison === 'contains' || comparison === 'endsWith') pattern.unshift(ANY_TEXT);
  if (comparison === 'contains' || comparison === 'startsWith') pattern.push(ANY_TEXT);
  return pattern;
}

/** Returns only to the latest wildcard, so that no pattern takes exponential time. */
export function matchesPattern(text: string, pattern: Pattern): boolean {
  const letters = Array.from(text);
  let at = 0;
  let step = 0;
  let wildcard = -1;
  let resume = 0;
  while (at < letters.length) {
    if (pattern[step] === ANY_TEXT) {
      wildcard = step++;
      resume = at;
    } else if (pattern[step] === ANY_LETTER || pattern[step] === letters[at]) {
      step++;
      at++;
    } else if (wildcard >= 0) {
      step = wildcard + 1;
      at = ++resume;
    } else {
      return false;
    }
  }
  return pattern.slice(step).every((rest) => rest === ANY_TEXT);
}

/** A pattern for SQL's LIKE, with `\` as its escape. */
export const likePattern = (pattern: Pattern): string =>
  pattern
    .map((step) => (step === ANY_TEXT ? '%' : step === ANY_LETTER ? '_' : step.replace(/[\\%_]/, '\\$&')))
    .join('');
