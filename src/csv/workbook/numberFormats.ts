import { format, getFormatFromId, getFormatInfo, isValidFormat } from 'numfmt';
import { serialText } from '../file/serialText.js';
import { textOf, type Cell } from '../file/Sheet.js';
import type { Archive } from './Archive.js';
import { decodeEntities } from './scanXml.js';

/** Turns a stored number into the cell that a person sees. */
export type NumberFormat = (value: number) => Cell;

const MOST_SHARED = 250_000;

const plain: NumberFormat = (value) => value;

function numberFormatOf(code: string, is1904: boolean): NumberFormat {
  if (!isValidFormat(code)) return plain;
  const { type, isDate, isPercent, grouped } = getFormatInfo(code);
  if (type === 'text' || /^general$/i.test(code)) return plain;
  // How an amount is grouped depends on who opens the workbook. Amounts are also too many to keep a text for each.
  if (grouped && !isPercent) return plain;
  // Hours that run on past 24 are a length of time, not a time of day.
  if (isDate && /\[(h+|m+|s+)\]/i.test(code))
    return (value) => format('[hh]:mm:ss.000', value).replace(/\.000$/, '');
  if (isDate) return (value) => serialText(value, is1904, !is1904 || type === 'time');
  // Prices and shares repeat, and millions of cells that each had a text of their own would fill the memory.
  const known = new Map<number, Cell>();
  return (value) => {
    let cell = known.get(value);
    if (cell !== undefined) return cell;
    const shown = format(code, value, { throws: false }).trim();
    cell = shown === textOf(value) ? value : { value, shown };
    if (known.size < MOST_SHARED) known.set(value, cell);
    return cell;
  };
}

/** The number format of each cell style, in the order in which cells refer to them. */
export function readNumberFormats(archive: Archive, path: string, is1904: boolean): NumberFormat[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  // Conditional formats and named styles have tags of the same names.
  let list: string | undefined;
  archive.scan(path, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'xf' && list === 'cellXfs') ids.push(Number(attributes().numFmtId ?? 0));
      else if (name === 'numFmt' && list === 'numFmts') {
        const { numFmtId, formatCode = '' } = attributes();
        codes.set(Number(numFmtId), decodeEntities(formatCode));
      }
    },
    close(name) {
      if (name === list) list = undefined;
    },
  });
  const formats = new Map(
    Array.from(new Set(ids), (id) => [
      id,
      numberFormatOf(codes.get(id) || getFormatFromId(id) || 'General', is1904),
    ]),
  );
  return ids.map((id) => formats.get(id) ?? plain);
}

const significant = (digits: string) => digits.replace(/e.*|\D/gi, '').replace(/^0+/, '');

/** A program may store more digits than a float has, as of a long key. Those stay digits. */
export function numberCell(written: string, numberFormat: NumberFormat = plain): Cell {
  const value = Number(written);
  if (!Number.isFinite(value)) return written;
  const cell = numberFormat(value);
  if (written.length <= 15 || typeof cell === 'string') return cell;
  const digits = significant(written);
  const isMoreExact = /^-?\d+$/.test(written)
    ? !Number.isSafeInteger(value)
    : digits.length > 15 &&
      /[1-9]/.test(digits.slice(15)) &&
      digits !== significant(value.toPrecision(Math.min(digits.length, 100))) &&
      digits !== significant(String(value));
  return isMoreExact ? { value: written, shown: written } : cell;
}
