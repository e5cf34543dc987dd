import { exactDigits, readDigits, separatorsOf } from '../../model/fieldTypes/digits.js';
import { restore } from '../formulas.js';
import { textOf } from '../file/Sheet.js';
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

/** Decides between `1,234.5` and `1.234,5` by the values that can be read in only one way. */
export function numberColumn({ field, answers, locale, separator }: ColumnContext): ColumnReader {
  const votes = { '.': 0, ',': 0 };
  const open = new Set<string>();
  let decimal: Form['decimal'];
  let currency: string | undefined;

  /** What follows from the kind of file and field, where every value with a mark looks like `1.234`. */
  function byConvention(): Form['decimal'] {
    const marks = new Set(Array.from(open, (text) => (text.includes('.') ? '.' : ',')));
    const [mark] = marks;
    if (marks.size > 1) return undefined;
    // A program that writes decimal commas does not separate cells with commas.
    if (field.typeName !== 'integer') return separator === ',' && mark === '.' ? '.' : undefined;
    if (separator === ',') return mark === ',' ? '.' : undefined;
    if ([...open].every((text) => text.endsWith('000'))) return undefined;
    return mark === '.' ? ',' : '.';
  }

  return {
    survey(cell) {
      if (typeof cell !== 'string' || WHOLE.test(cell)) return;
      const { text, currency: sign } = undress(cell);
      currency ??= sign;
      const [point, comma] = [digitsOf(text, '.'), digitsOf(text, ',')];
      if (point === comma) return;
      if (point && comma) open.add(text);
      else votes[point ? '.' : ',']++;
    },
    settle() {
      const [example] = open;
      const isMixed = votes['.'] > 0 && votes[','] > 0;
      if (votes['.'] !== votes[','] && !(isMixed && example)) decimal = votes['.'] > votes[','] ? '.' : ',';
      if (decimal || !example) return [];
      const byLocale = locale === undefined ? undefined : separatorsOf(locale).decimal === ',' ? ',' : '.';
      decimal = isMixed ? undefined : (byLocale ?? byConvention());
      if (decimal) return [];
      decimal = answers.decimal;
      return [{ about: 'decimal', example }];
    },
    read(cell) {
      const toValue = (digits: unknown) => field.coerce(digits ?? '') ?? notAValue(field, digits);
      if (typeof cell === 'number')
        return toValue(field.typeName === 'float' ? cell : exactDigits(textOf(cell)));
      if (typeof cell !== 'string') return notAValue(field, '');
      if (WHOLE.test(cell)) return toValue(cell);
      const { text, currency: sign } = undress(cell);
      if (sign && sign !== currency) return unreadable('sheet.otherForm', cell);
      const chosen = decimal && digitsOf(text, decimal);
      if (chosen) return toValue(chosen);
      const [point, comma] = [digitsOf(text, '.'), digitsOf(text, ',')];
      if (point === comma) return toValue(point);
      if (decimal) return unreadable('sheet.otherForm', cell);
      return point && comma ? unreadable('sheet.decimal', cell) : toValue(point ?? comma);
    },
  };
}
