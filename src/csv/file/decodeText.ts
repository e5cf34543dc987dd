import { quote } from '../../query/EntityError.js';
import { sheetError } from '../sheetMessages.js';
import { asUtf8, decode } from './codePages.js';
import { compareCodePages, WESTERN } from './compareCodePages.js';

export interface EncodingOptions {
  /** For a file that is not Unicode. */
  encoding?: string | undefined;
  /** The user has seen the text and chosen, so `encoding` counts for a file that could be UTF-8 too. */
  isEncodingForced?: boolean;
}

function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 200);
  const isZeroAt = (parity: number) =>
    start.filter((byte, at) => at % 2 === parity && byte === 0).length > start.length / 4;
  if (isZeroAt(1) === isZeroAt(0)) return undefined;
  return isZeroAt(1) ? 'utf-16le' : 'utf-16be';
}

/** Windows-1252, or UTF-8 into which some of it was pasted. Each byte is one character, so offsets carry over. */
const decodeWestern = (bytes: Uint8Array): string =>
  decode(bytes, WESTERN).replace(
    /[\u0080-\uffff]{2,}/g,
    (run, at: number) => asUtf8(bytes.subarray(at, at + run.length)) ?? run,
  );

function decodeAs(bytes: Uint8Array, encoding: string): string {
  try {
    return decode(bytes, encoding);
  } catch {
    throw sheetError('VALIDATION', 'sheet.unknownEncoding', { value: quote(encoding) });
  }
}

/** A file's text, and the encoding that gave it. It throws rather than choose a code page other than Windows-1252. */
export function decodeText(
  bytes: Uint8Array,
  { encoding, isEncodingForced }: EncodingOptions,
): { text: string; encoding: string } {
  if (['255,254,0,0', '0,0,254,255'].includes(bytes.subarray(0, 4).join()))
    throw sheetError('VALIDATION', 'sheet.otherFormat', { format: 'UTF-32' });
  const order = utf16Order(bytes);
  if (order) return { text: decode(bytes, order), encoding: order };
  const text = encoding && isEncodingForced ? undefined : asUtf8(bytes);
  if (text !== undefined) return { text, encoding: 'utf-8' };
  if (bytes.subarray(0, 4096).includes(0)) throw sheetError('VALIDATION', 'sheet.notSpreadsheet');
  if (encoding) return { text: decodeAs(bytes, encoding), encoding };

  const { suspect, encodings } = compareCodePages(bytes);
  if (!suspect) return { text: decodeWestern(bytes), encoding: WESTERN };
  const rival = encodings.find((name) => name !== WESTERN) ?? WESTERN;
  throw sheetError('VALIDATION', 'sheet.encoding', {
    value: quote(suspect.text),
    other: quote(decodeAs(suspect.bytes, rival)),
    encoding: rival,
  });
}
