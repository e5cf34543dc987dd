import type { EntityInfo } from '../../model/EntityInfo.js';
import { findHeader } from '../columns/findHeader.js';
import { MEGABYTE, MOST_MEGABYTES } from '../limits.js';
import type { Pacer } from '../Pacer.js';
import { sheetError } from '../sheetMessages.js';
import { decodeText } from './decodeText.js';
import { readWorkbook } from './readWorkbook.js';
import type { Sheet } from './Sheet.js';

export type FileContent = Uint8Array | ArrayBuffer | Blob | string;

async function bytesOf(content: FileContent): Promise<Uint8Array> {
  if (typeof content === 'string') return bytesOf(new TextEncoder().encode(content));
  if (typeof content !== 'object' || content === null || !('size' in content || 'byteLength' in content))
    throw new TypeError('The file must be a Uint8Array, an ArrayBuffer, a Blob or a string.');
  if (('size' in content ? content.size : content.byteLength) > MOST_MEGABYTES * MEGABYTE)
    throw sheetError('LIMIT_EXCEEDED', 'sheet.tooLarge', { limit: MOST_MEGABYTES });
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  return new Uint8Array('size' in content ? await content.arrayBuffer() : content);
}

async function sheetsOf(
  entity: EntityInfo,
  bytes: Uint8Array,
  pacer: Pacer,
  encoding?: string,
): Promise<Sheet[]> {
  const startsWith = (...signature: number[]) => signature.every((byte, at) => bytes[at] === byte);
  if (startsWith(0x50, 0x4b, 0x03, 0x04)) return readWorkbook(bytes, pacer.signal);
  if (startsWith(0xd0, 0xcf, 0x11, 0xe0)) throw sheetError('VALIDATION', 'sheet.oldExcel');
  const { readDelimited } = await import('./readDelimited.js');
  return [await readDelimited(entity, decodeText(bytes, encoding), pacer)];
}

/** The sheets of a file that hold anything, the one that fits the entity best first. Content tells the format. */
export async function readSheets(
  entity: EntityInfo,
  content: FileContent,
  pacer: Pacer,
  encoding?: string,
): Promise<[Sheet, ...Sheet[]]> {
  const sheets = await sheetsOf(entity, await bytesOf(content), pacer, encoding);
  const [best, ...others] = sheets
    .filter(({ rows }) => rows.length > 0)
    .sort((a, b) => findHeader(entity, b.rows).matches - findHeader(entity, a.rows).matches);
  if (!best) throw sheetError('VALIDATION', 'sheet.empty');
  return [best, ...others];
}
