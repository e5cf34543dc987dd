import { dayOf, timeType } from '../../model/fieldTypes/dates.js';
import { dateFormat } from '../../model/fieldTypes/intl.js';
import { serialText } from '../file/serialText.js';
import { textOf, unformatted, type Cell } from '../file/Sheet.js';
import {
  narrow,
  notAValue,
  unreadable,
  type ColumnContext,
  type ColumnReader,
  type Form,
  type Setting,
} from './ColumnReader.js';
import { splitDate, type WrittenDate } from './splitDate.js';

/** A count of days, as a spreadsheet saves a date that has lost its format. */
const SERIAL = /^\d{5}(?:[.,]\d+)?$/;
const DAY_SECONDS = 86_400;

function orderOf(locale: string): Form['order'] {
  const types = dateFormat(locale, { month: 'numeric', day: 'numeric' })
    .formatToParts(0)
    .map(({ type }) => type);
  return types.indexOf('month') < types.indexOf('day') ? 'monthFirst' : 'dayFirst';
}

const readsBothWays = ({ isOrdered, day, month }: WrittenDate) =>
  !isOrdered && day !== month && day <= 12 && month <= 12;

/** Of two digits, 30 to 59 are as likely a birth as a due date. */
const isOfEitherCentury = ({ year }: WrittenDate) => /^[3-5]\d$/.test(year);

/** Whether the local clocks go back and show the same time again. A `Date` is the first of the two. */
function isRepeated(instant: Date): boolean {
  const offsetAfter = (minutes: number) => new Date(instant.getTime() + minutes * 60_000).getTimezoneOffset();
  const shift = offsetAfter(24 * 60) - offsetAfter(0);
  return shift > 0 && offsetAfter(shift) !== offsetAfter(0);
}

/** Reads days and instants. One `25/12/2021` shows that the whole column has the day first. */
export function dateColumn({ field, answers, locale, is1904 }: ColumnContext): ColumnReader {
  const votes = { dayFirst: 0, monthFirst: 0 };
  const examples: Partial<Record<keyof Form | 'shortYear', Setting['example']>> = {};
  let hasOnlySerials = true;
  let hasDots = false;
  let hasOnlyDots = true;
  let order: Form['order'];
  let isContested = false;

  function split(cell: Cell): WrittenDate | undefined {
    const text = narrow(textOf(cell));
    const value = unformatted(cell);
    if (typeof value === 'number')
      return splitDate(SERIAL.test(textOf(value)) ? serialText(value, is1904) : textOf(value), locale);
    if (!SERIAL.test(text) || !hasOnlySerials) return splitDate(text, locale);
    // Text has too few places for fractions of a second.
    const seconds = Math.round(Number(text.replace(',', '.')) * DAY_SECONDS);
    return splitDate(serialText(seconds / DAY_SECONDS, is1904), locale);
  }

  function byOwnValues(): Form['order'] {
    if (votes.dayFirst > 0 === votes.monthFirst > 0) return undefined;
    return votes.dayFirst > 0 ? 'dayFirst' : 'monthFirst';
  }

  return {
    survey(cell, line) {
      const date = split(cell);
      if (!date) return;
      const text = textOf(unformatted(cell));
      hasOnlySerials &&= SERIAL.test(text);
      if (date.year.length === 2) examples.shortYear ??= { text, line };
      if (isOfEitherCentury(date)) examples.century ??= { text, line };
      if (field.storedAs === 'datetime' && !date.zone) examples.zone ??= { text, line };
      if (date.isOrdered) return;
      hasDots ||= date.hasDots === true;
      hasOnlyDots &&= date.hasDots === true;
      if (readsBothWays(date)) examples.order ??= { text, line };
      else if (date.day > 12 !== date.month > 12) votes[date.day > 12 ? 'dayFirst' : 'monthFirst']++;
    },
    evidence: () => ({ order: byOwnValues() }),
    // Most countries that write dates with dots write decimals with commas.
    hint: () => (hasDots ? { decimal: ',' } : {}),
    settle({ shown }) {
      order = byOwnValues();
      if (examples.order && votes.dayFirst + votes.monthFirst === 0) {
        const orders = new Set(shown.flatMap((form) => form.order ?? []));
        const [byOthers] = orders.size === 1 ? orders : [];
        const byLocale = locale ? orderOf(locale) : undefined;
        isContested = byLocale !== undefined && byOthers !== undefined && byLocale !== byOthers;
        // No country writes the month first with dots.
        order = hasOnlyDots ? 'dayFirst' : isContested ? undefined : (byLocale ?? byOthers);
      }
      const isOpen = !order && examples.order !== undefined;
      order = answers.order ?? order;
      const settings: Setting[] = [{ about: 'order', value: order, example: examples.order, isOpen }];
      if (examples.shortYear) {
        const value = answers.century ?? (examples.century ? undefined : '1930');
        const example = examples.century ?? examples.shortYear;
        settings.push({ about: 'century', value, example, isOpen: examples.century !== undefined });
      }
      if (examples.zone)
        settings.push({ about: 'zone', value: answers.zone, example: examples.zone, isOpen: true });
      return settings;
    },
    read(cell) {
      const date = split(cell);
      if (!date) return notAValue(field, cell);
      if (readsBothWays(date) && !order)
        return unreadable(isContested ? 'sheet.contested' : 'sheet.order', cell);
      if (isOfEitherCentury(date) && !answers.century) return unreadable('sheet.century', cell);
      const first = Number(answers.century ?? 1930);
      const year =
        date.year.length === 2 ? first + ((Number(date.year) + 2000 - first) % 100) : Number(date.year);
      const isSwapped = readsBothWays(date) ? order === 'monthFirst' : !date.isOrdered && date.month > 12;
      const isAgainstChoice = answers.order !== undefined && isSwapped !== (answers.order === 'monthFirst');
      // A column that has both orders was asked about only for the values that show neither.
      if (isAgainstChoice && byOwnValues() && !date.isOrdered && date.day !== date.month)
        return unreadable('sheet.notChosenForm', cell);
      const day = isSwapped ? dayOf(year, date.day, date.month) : dayOf(year, date.month, date.day);
      const time = timeType.parse(date.clock || '00:00', {});
      if (!day || !time) return notAValue(field, day ? `${day}T${date.clock}Z` : cell);
      if (field.storedAs === 'date') return time === '00:00:00' ? day : unreadable('sheet.timeInDate', cell);
      const isLocal = answers.zone === 'local' && !date.zone;
      const text = `${day}T${time}${date.zone || (isLocal ? '' : 'Z')}`;
      const instant = field.parse(text);
      if (!(instant instanceof Date)) return notAValue(field, text);
      return isLocal && isRepeated(instant) ? unreadable('sheet.repeatedTime', cell) : instant;
    },
  };
}
