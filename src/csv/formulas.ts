/** Apostrophes that are there already count too, so that taking one off gives the text back. */
const RISKY = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NEGATIVE_NUMBER = /^-\d+(?:[.,]\d+)?$/;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. */
export const neutralise = (text: string): string =>
  RISKY.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;

/** Undoes `neutralise`, and the `="00530"` with which other programs keep leading zeros. */
export function restore(text: string): string {
  if (text.startsWith("'")) return RISKY.test(text) ? text.slice(1) : text;
  return text.startsWith('="') ? text.replace(/^="([^"]*)"$/, '$1') : text;
}
