import { exactDigits, readDigits, separatorsOf } from '../../model/fieldTypes/digits.js';
import { shiftDigits, withoutSign } from '../../model/fieldTypes/formatted.js';
import { restore } from '../formulas.js';
import { textOf, unformatted, type Cell } from '../file/Sheet.js';
import {
  narrow,
  notAValue,
  unreadable,
  type ColumnContext,
  type ColumnReader,
  type Form,
} from './ColumnReader.js';

const CURRENCY = /^([-+(]?)\s*(\p{Sc}|R\$|CHF|EUR|USD|GBP)\s*|(?<!\s)\s*(\p{Sc}|CHF|EUR|USD|GBP)(?=\)?$)/u;

/** Takes off a currency sign, and turns the accountant's `(5)` and `5-` into `-5`. */
function undress(cell: string): { text: string; currency: string | undefined } {
  const whole = narrow(restore(cell));
  const [, , before, after] = CURRENCY.exec(whole) ?? [];
  const text = whole.replace(CURRENCY, '$1').replace(/^\((\d.*)\)$|^(\d.*)-$/, '-$1$2');
  return { text, currency: before ?? after };
}

function digitsOf(text: string, decimal: '.' | ','): string | undefined {
  // Spaces and apostrophes group whichever mark is the decimal one.
  return readDigits(text, { decimal, group: decimal === '.' ? ',' : '.' });
}

const WHOLE = /^-?\d+$/;

/** A spreadsheet turns a long key into a number of 15 digits, and saves that as `1.23457E+17`. */
const mayBeRounded = (cell: Cell) =>
  typeof cell === 'number' ? Math.abs(cell) >= 1e15 : /\de\+?\d/i.test(textOf(cell));

/**
 * The power of ten between a cell's digits and the value. A bare number is the value itself, as an export writes it.
 * The text `15%` is 0.15, and so is what a workbook holds for it, unless the field counts in per cent.
 */
function shiftOf(cell: Cell, format: Intl.NumberFormatOptions | undefined): number {
  if (!/[%٪％]/.test(typeof cell === 'object' ? cell.shown : textOf(cell))) return 0;
  if (typeof cell === 'object') return format?.unit === 'percent' ? 2 : 0;
  return format?.style === 'percent' ? -2 : 0;
}

/** The decimal mark that a column without a field shows, where its first cells are all numbers. */
export function decimalShownBy(cells: readonly Cell[]): Form['decimal'] {
  const readings = cells
    .filter((cell) => typeof cell === 'string')
    .map((cell) => undress(cell).text)
    .map((text) => [digitsOf(text, '.'), digitsOf(text, ',')]);
  const [isPoint, isComma] = [0, 1].map((at) => readings.every((digits) => digits[at] !== undefined));
  if (isPoint === isComma) return undefined;
  return isPoint ? '.' : ',';
}

/** Decides between `1,234.5` and `1.234,5` by the values that can be read in only one way. */
export function numberColumn({ field, answers, locale, separator }: ColumnContext): ColumnReader {
  const votes = { '.': 0, ',': 0 };
  /** The marks of the values that look like `1.234`. */
  const openMarks = new Set<string>();
  let hasOnlyThousands = true;
  let example: { text: string; line: number } | undefined;
  let decimal: Form['decimal'];
  let currency: string | undefined;
  let isContested = false;
  const format = field.crud?.format;
  const bare = (cell: string) =>
    format
      ? withoutSign(restore(cell), format, locale)
          .replace(/\p{Cf}/gu, '')
          .trim()
      : cell;

  /** What follows from the kind of file and field, where every value with a mark looks like `1.234`. */
  function byConvention(): Form['decimal'] {
    const [mark] = openMarks;
    if (openMarks.size > 1) return undefined;
    // A program that writes decimal commas rarely separates cells with commas.
    if (!field.type.isWhole) return separator === ',' && mark === '.' ? '.' : undefined;
    if (separator === ',') return mark === ',' ? '.' : undefined;
    if (hasOnlyThousands) return undefined;
    return mark === '.' ? ',' : '.';
  }

  function byOwnValues(): Form['decimal'] {
    const isMixed = votes['.'] > 0 && votes[','] > 0;
    if (votes['.'] === votes[','] || (isMixed && example)) return undefined;
    return votes['.'] > votes[','] ? '.' : ',';
  }

  return {
    survey(cell, line) {
      if (typeof cell !== 'string' || WHOLE.test(cell)) return;
      const { text, currency: sign } = undress(bare(cell));
      currency ??= sign;
      const [point, comma] = [digitsOf(text, '.'), digitsOf(text, ',')];
      if (point === comma) return;
      if (!point || !comma) {
        votes[point ? '.' : ',']++;
        return;
      }
      example ??= { text, line };
      openMarks.add(text.includes('.') ? '.' : ',');
      hasOnlyThousands &&= text.endsWith('000');
    },
    evidence: () => ({ decimal: byOwnValues() }),
    settle({ shown, hinted }) {
      decimal = byOwnValues();
      if (example && votes['.'] + votes[','] === 0) {
        const marks = new Set(shown.flatMap((form) => form.decimal ?? []));
        const [byOthers] = marks.size === 1 ? marks : [];
        const byLocale = locale === undefined ? undefined : separatorsOf(locale).decimal === ',' ? ',' : '.';
        // `1.200` visits are a thousand and more, whatever the other columns show.
        const assumed = byLocale ?? (field.type.isWhole || !byOthers ? byConvention() : undefined);
        const against = byLocale ? [byOthers] : [...marks, ...hinted.map((form) => form.decimal)];
        const isOpposed = assumed !== undefined && against.some((mark) => mark && mark !== assumed);
        isContested = isOpposed && byLocale !== undefined;
        decimal = isOpposed ? undefined : (assumed ?? byOthers);
      }
      const isOpen = !decimal && example !== undefined;
      decimal = answers.decimal ?? decimal;
      const isKey = field.isSystem || field.reference !== undefined;
      return isKey && !example ? [] : [{ about: 'decimal', value: decimal, example, isOpen }];
    },
    read(given) {
      const cell = unformatted(given);
      const shift = shiftOf(given, format);
      const toValue = (digits: unknown) =>
        field.coerce((shift ? shiftDigits(exactDigits(digits), shift) : digits) ?? '') ??
        notAValue(field, digits);
      if (field.storedAs === 'bigint' && mayBeRounded(cell)) return unreadable('sheet.rounded', cell);
      if (typeof cell === 'number')
        return toValue(field.storedAs === 'float' ? cell : exactDigits(textOf(cell)));
      if (typeof cell !== 'string') return notAValue(field, '');
      if (typeof given === 'object' || WHOLE.test(cell)) return toValue(cell);
      const { text, currency: sign } = undress(bare(cell));
      // The format's own sign is off by now, so this is another currency.
      if (sign && format?.style) return notAValue(field, '');
      if (sign && sign !== currency) return unreadable('sheet.otherForm', cell);
      const chosen = decimal && digitsOf(text, decimal);
      if (chosen) return toValue(chosen);
      const [point, comma] = [digitsOf(text, '.'), digitsOf(text, ',')];
      if (point === comma) return toValue(point);
      if (decimal) return unreadable(answers.decimal ? 'sheet.notChosenForm' : 'sheet.otherForm', cell);
      if (point && comma) return unreadable(isContested ? 'sheet.contested' : 'sheet.decimal', cell);
      return toValue(point ?? comma);
    },
  };
}
