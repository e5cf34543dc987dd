import { foldLetter, isAscii, type Pattern } from './text.js';

/**
 * What people leave out when they type: accents, the vowel points of Hebrew, Arabic and Syriac, and what cannot be
 * seen. The marks of Indic scripts, Thai and Japanese make other words, and stay.
 */
export const IGNORED =
  // oxlint-disable-next-line no-misleading-character-class -- each mark is meant on its own
  /[\u00ad\u0300-\u036f\u0483-\u0489\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a\u061c\u0640\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e4\u0730-\u074a\u1ab0-\u1aff\u1dc0-\u1dff\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufe20-\ufe2f\ufeff]/g;

/** Normalising a run of marks takes quadratic time, and no writing has one of this length. */
export const PILE_OF_MARKS = /[\p{M}\uff9e\uff9f]{100,}/gu;

const SPELLINGS =
  'øo łl đd ðd ħh ŧt ıi ŋn ɓb ɗd ƙk əe ßss æae œoe þth ' +
  '\u0671\u0627 \u0649\u064a \u06cc\u064a \u06a9\u0643 \u0629\u0647 ' +
  "\u2018' \u2019' \u02bb' \u02bc' \u05f3' \u05f4\" \u201c\" \u201d\" \u201e\" \u2010- \u2013-";

/** Letters that Unicode does not take apart, and signs that keyboards type differently, with what stands for each. */
const PLAIN_SPELLINGS: ReadonlyMap<string, string> = new Map(
  SPELLINGS.split(' ').map((entry) => [entry.charAt(0), entry.slice(1)]),
);

/** What stands for one letter of decomposed text. */
export function plainLetter(letter: string): string {
  const folded = foldLetter(letter);
  return PLAIN_SPELLINGS.get(folded) ?? folded;
}

const known = new Map<string, string>();

/** A database folds every row, and they are all made of the same few letters. */
function remembered(letter: string): string {
  let plain = known.get(letter);
  if (plain === undefined) {
    plain = plainLetter(letter);
    if (letter.length === 1) known.set(letter, plain);
  }
  return plain;
}

/** The same text for all that differ only in accents, letter case or normalisation form: `García` gives `garcia`. */
export function foldAccents(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  const bare = (text.length < 100 ? text : text.replace(PILE_OF_MARKS, ''))
    .normalize('NFKD')
    .replace(IGNORED, '');
  if (isAscii(bare)) return bare.toLowerCase();
  let folded = '';
  for (const letter of bare) folded += remembered(letter);
  // Composed again, so that a Korean syllable does not match the start of another.
  return folded.normalize();
}

/** Folds the text between the wildcards, so that a full-width `％` does not become one. */
export function foldPattern(pattern: Pattern): Pattern {
  const runs: Pattern = [];
  for (const step of pattern) {
    const last = runs.at(-1);
    if (typeof step === 'string' && typeof last === 'string') runs[runs.length - 1] = last + step;
    else runs.push(step);
  }
  return runs.flatMap((run): Pattern => (typeof run === 'string' ? Array.from(foldAccents(run)) : [run]));
}
