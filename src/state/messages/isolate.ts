/** The letters of the scripts that run from right to left, and the marks that turn text that way. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/**
 * A value that keeps its own direction inside a longer text, as it would in a `bdi` element. The invisible marks
 * that do this are added only where the value or the text around it has something that runs from right to left.
 */
export const isolate = (value: string, around = ''): string =>
  RIGHT_TO_LEFT.test(value + around) ? `\u2068${value}\u2069` : value;
