import type { EntityInfo } from '../../model/EntityInfo.js';
import { findHeader } from '../columns/findHeader.js';
import { MEGABYTE, MOST_MEGABYTES } from '../limits.js';
import type { Pacer } from '../Pacer.js';
import { sheetError } from '../sheetMessages.js';
import { readWorkbook } from '../workbook/readWorkbook.js';
import { decodeText, type EncodingOptions } from './decodeText.js';
import type { Sheet } from './Sheet.js';

export type FileContent = Uint8Array | ArrayBuffer | Blob | string;

/** Files that get taken for spreadsheets, by how they start. */
const OTHER_FORMATS: [start: RegExp, format: string][] = [
  [/^%PDF-/, 'PDF'],
  // oxlint-disable-next-line no-control-regex -- the signature starts with one
  [/^\x1f\x8b/, 'gzip'],
  [/^(\xef\xbb\xbf)?\s*<(!doctype|html|table[\s>])/i, 'HTML'],
  [/^(\xef\xbb\xbf)?\s*<\?xml/, 'XML'],
];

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
  options: EncodingOptions,
): Promise<Sheet[]> {
  const start = String.fromCharCode(...bytes.subarray(0, 100));
  if (start.startsWith('PK\x03\x04')) return readWorkbook(bytes, pacer.signal);
  if (start.startsWith('\xd0\xcf\x11\xe0')) throw sheetError('VALIDATION', 'sheet.oldExcel');
  const [, format] = OTHER_FORMATS.find(([signature]) => signature.test(start)) ?? [];
  if (format) throw sheetError('VALIDATION', 'sheet.otherFormat', { format });
  const { readDelimited } = await import('./readDelimited.js');
  const { text, encoding } = decodeText(bytes, options);
  return [{ ...(await readDelimited(entity, text, pacer)), encoding }];
}

/** The sheets of a file that hold anything: the visible ones first, and of those the one that fits the entity best. */
export async function readSheets(
  entity: EntityInfo,
  content: FileContent,
  pacer: Pacer,
  options: EncodingOptions = {},
): Promise<[Sheet, ...Sheet[]]> {
  const sheets = await sheetsOf(entity, await bytesOf(content), pacer, options);
  const [best, ...others] = sheets
    .filter(({ rows }) => rows.length > 0)
    .map((sheet) => ({ sheet, rank: Number(!sheet.isHidden), fit: findHeader(entity, sheet.rows).matches }))
    .sort((a, b) => b.rank - a.rank || b.fit - a.fit)
    .map(({ sheet }) => sheet);
  if (!best) throw sheetError('VALIDATION', 'sheet.empty');
  return [best, ...others];
}
