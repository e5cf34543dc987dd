import type { TextMatch } from '../../query/filter.js';
import { ANY_LETTER, ANY_TEXT, patternOf } from '../../query/text.js';

/** Any match of text as a pattern for SQL's LIKE, in which the text's own `%`, `_` and `\` stay literal. */
export function likePattern(comparison: TextMatch | 'equal', text: string): string {
  return patternOf(comparison, text)
    .map((step) => (step === ANY_TEXT ? '%' : step === ANY_LETTER ? '_' : step.replace(/[%_\\]/, '\\$&')))
    .join('');
}
