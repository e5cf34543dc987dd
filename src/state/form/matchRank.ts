import { foldAccents } from '../../query/foldAccents.js';
import { foldCase } from '../../query/text.js';

/** How well a label can answer what was typed. Lower is better, and all up to `exact` are the whole label. */
export const RANKS = { spelling: 0, letters: 1, exact: 2, key: 3, prefix: 4, word: 5, other: 6 };

/** A label as one line, which is all that a picker can show or be given. */
export const oneLine = (text: string): string => text.trim().replace(/\s+/g, ' ');

export function matchRank(label: string, text: string): number {
  const [whole, typed] = [oneLine(label).normalize(), oneLine(text).normalize()];
  if (typed === '') return RANKS.other;
  if (whole === typed) return RANKS.spelling;
  if (foldCase(whole) === foldCase(typed)) return RANKS.letters;
  const [plain, wanted] = [foldAccents(whole), foldAccents(typed)];
  if (plain === wanted) return RANKS.exact;
  if (plain.startsWith(wanted)) return RANKS.prefix;
  return plain.includes(` ${wanted}`) ? RANKS.word : RANKS.other;
}

/** The items that share the best rank, where that is `worst` or better. */
export function bestMatches<T>(items: readonly T[], rankOf: (item: T) => number, worst: number): T[] {
  const ranks = items.map(rankOf);
  const best = ranks.reduce((a, b) => Math.min(a, b), worst);
  return items.filter((_, at) => ranks[at] === best);
}
