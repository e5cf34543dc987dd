import { quote } from '../../query/EntityError.js';
import { sheetError } from '../sheetMessages.js';

const NOT_ASCII = /[\u0080-\uffff]+/g;
/** What Western text does not have: long runs of accents, clusters of odd signs, or such a sign inside a word. */
const FOREIGN =
  /[\u0080-\uffff]{4}|[\u0080-\u009f]|[¡-¿×÷ƒ†‡ˆ‰˜](?<![«»°®\u00ad´·ºªµ²])[¡-ÿ](?<![«»°²])|[À-ÿ][¢-©¬¯±¶¸¹¼-¿]|[a-z][£¥¨¯±³¶¹¼-¿][a-z]/;

/** Streaming avoids a fast path of Node 20 and 22, which reads Windows-1252 as Latin-1 and so loses `€`. */
function decode(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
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
function decodeWestern(bytes: Uint8Array): string {
  const text = decode(bytes, 'windows-1252');
  const utf8At = (run: string, at: number) => asUtf8(bytes.subarray(at, at + run.length));
  const sample: { isUtf8: boolean; context: string }[] = [];
  for (const { 0: run, index } of text.matchAll(NOT_ASCII)) {
    const context = text.slice(Math.max(index - 1, 0), index + run.length + 1);
    if (sample.push({ isUtf8: utf8At(run, index) !== undefined, context }) === 1000) break;
  }
  const others = sample.filter(({ isUtf8 }) => !isUtf8);
  const foreign = others.filter(({ context }) => FOREIGN.test(context));
  if (foreign[0] && foreign.length * 10 >= sample.length)
    throw sheetError('VALIDATION', 'sheet.encoding', { value: quote(foreign[0].context.trim()) });
  if (others.length === sample.length) return text;
  return text.replace(NOT_ASCII, (run, at: number) => utf8At(run, at) ?? run);
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  try {
    return decode(bytes, encoding);
  } catch {
    throw sheetError('VALIDATION', 'sheet.unknownEncoding', { value: quote(encoding) });
  }
}

/** A file's text. `encoding` counts only where the file is not Unicode. */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const order = utf16Order(bytes);
  const text = order ? decode(bytes, order) : asUtf8(bytes);
  if (text !== undefined) return text;
  if (bytes.subarray(0, 4096).includes(0)) throw sheetError('VALIDATION', 'sheet.notSpreadsheet');
  return encoding ? decodeAs(bytes, encoding) : decodeWestern(bytes);
}
