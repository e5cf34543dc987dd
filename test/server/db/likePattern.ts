import { ANY_LETTER, ANY_TEXT, type Pattern } from '../../../src/query/text.js';

/** A pattern for SQL's LIKE, with `\` as its escape. */
export const likePattern = (pattern: Pattern): string =>
  pattern
    .map((step) => (step === ANY_TEXT ? '%' : step === ANY_LETTER ? '_' : step.replace(/[\\%_]/, '\\$&')))
    .join('');
