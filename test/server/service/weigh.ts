/** What a value takes in memory beside its text. Without it, a list of millions of `{}` would pass as small. */
export const BYTES_OF_VALUE = 24;
const BYTES_OF_OBJECT = 64;
const SHORT_TEXT = 32;

/** As JSON in UTF-8, where a control character takes six bytes. */
function bytesOfText(text: string): number {
  let bytes = text.length;
  if (bytes <= SHORT_TEXT) return bytes;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) bytes += code > 0x7ff && (code < 0xd800 || code > 0xdfff) ? 2 : 1;
    else if (code === 0x22 || code === 0x5c || code === 0x0a || code === 0x0d || code === 0x09) bytes += 1;
    else if (code < 0x20) bytes += 5;
  }
  return bytes;
}

/** The bytes that a value counts for. Counting stops once they pass `most`, as one text may appear countless times. */
export function weigh(value: unknown, most = Infinity): number {
  if (typeof value === 'string') return BYTES_OF_VALUE + bytesOfText(value);
  let bytes = BYTES_OF_VALUE;
  if (typeof value !== 'object' || value === null) return bytes;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && bytes <= most; at++) bytes += weigh(value[at], most - bytes);
    return bytes;
  }
  bytes = BYTES_OF_OBJECT;
  for (const key in value) {
    bytes += key.length + weigh((value as Record<string, unknown>)[key], most - bytes);
    if (bytes > most) break;
  }
  return bytes;
}
