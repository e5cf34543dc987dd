const significantDigits = (number: string) =>
  /[1-9](\d*[1-9])?/.exec(number.replace(/e.*/i, '').replace('.', ''))?.[0];

/** Whether a written number, such as `9007199254740993` or `1e400`, comes back from a JavaScript number as another. */
export function isRounded(number: string): boolean {
  const held = Number(number);
  return !Number.isFinite(held) || significantDigits(String(held)) !== significantDigits(number);
}

/** Fifteen digits with a short exponent always survive. */
const SUSPECT = /\d[\d.]{15}|\de[+-]?\d{3}/i;

/**
 * The first number in valid JSON text that `JSON.parse` would round, as it is written there. `isHarmless` gets each such
 * number with its index in the text, and may have it passed over.
 */
export function findRoundedNumber(
  json: string,
  isHarmless?: (number: string, at: number) => boolean,
): string | undefined {
  if (!SUSPECT.test(json)) return undefined;
  let isInString = false;
  // One pattern for a whole string would overflow the stack on a long one.
  for (const { 0: token, index } of json.matchAll(/\\.|"|-?\d[\d.e+-]*/gi)) {
    if (token === '"') isInString = !isInString;
    else if (!isInString && SUSPECT.test(token) && isRounded(token) && !isHarmless?.(token, index))
      return token;
  }
  return undefined;
}
