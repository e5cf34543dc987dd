/** Measured on imports of 2 to 20 columns, in which a value is held as a record, as a planned row and as a write. */
const BYTES_OF_VALUE = 80;
const BYTES_OF_OBJECT = 100;
export const BYTES_OF_PROBLEM = 250;

const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = [0x22, 0x5c, 0x2c, 0x5b, 0x7b];

/** How much of the heap an import will take, judged from its JSON before that is parsed. */
export function importMemory(json: Uint8Array): number {
  let structure = 0;
  let bytesOfLetter = 1;
  let isInString = false;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at] as number;
    if (byte === QUOTE) isInString = !isInString;
    else if (byte > 0x7f) bytesOfLetter = 2;
    else if (byte === BACKSLASH) at++;
    else if (isInString) continue;
    else if (byte === COMMA) structure += BYTES_OF_VALUE;
    else if (byte === BRACKET || byte === BRACE) structure += BYTES_OF_OBJECT;
  }
  const text = json.length * bytesOfLetter;
  // While it is parsed, the text is there twice, and the rest once.
  return Math.max(2 * text + structure / 2, text + structure);
}
