import { dayOf, timeType } from '../../model/fieldTypes/dates.js';
import { dateFormat } from '../../model/fieldTypes/intl.js';
import { textOf, type Cell } from '../file/Sheet.js';
import {
  narrow,
  notAValue,
  unreadable,
  type ColumnContext,
  type ColumnReader,
  type Doubt,
  type Form,
} from './ColumnReader.js';
import { splitDate, type WrittenDate } from './splitDate.js';

/** Days since the end of 1899, as a spreadsheet saves a date that has lost its format. */
const SERIAL = /^\d{5}(?:[.,]\d+)?$/;
const DAY_MS = 86_400_000;

const fromSerial = (text: string) =>
  textOf(
    new Date(Date.UTC(1899, 11, 30) + Math.round((Number(text.replace(',', '.')) * DAY_MS) / 1000) * 1000),
  );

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

/** Reads days and instants. One `25/12/2021` shows that the whole column has the day first. */
export function dateColumn({ field, answers, locale }: ColumnContext): ColumnReader {
  const votes = { dayFirst: 0, monthFirst: 0 };
  const examples: Partial<Record<keyof Form, string>> = {};
  let hasOnlySerials = true;
  let hasOnlyDots = true;
  let order: Form['order'];

  function split(cell: Cell): WrittenDate | undefined {
    const text = narrow(textOf(cell));
    return splitDate(
      SERIAL.test(text) && (hasOnlySerials || typeof cell === 'number') ? fromSerial(text) : text,
      locale,
    );
  }

  return {
    survey(cell) {
      const date = split(cell);
      if (!date) return;
      const text = textOf(cell);
      hasOnlySerials &&= SERIAL.test(text);
      if (isOfEitherCentury(date)) examples.century ??= text;
      if (field.typeName === 'datetime' && !date.zone) examples.zone ??= text;
      if (date.isOrdered) return;
      hasOnlyDots &&= date.hasDots === true;
      if (readsBothWays(date)) examples.order ??= text;
      else if (date.day > 12 !== date.month > 12) votes[date.day > 12 ? 'dayFirst' : 'monthFirst']++;
    },
    settle() {
      if (votes.dayFirst > 0 !== votes.monthFirst > 0) order = votes.dayFirst > 0 ? 'dayFirst' : 'monthFirst';
      // No country writes the month first with dots.
      else if (votes.dayFirst === 0) order = hasOnlyDots ? 'dayFirst' : locale ? orderOf(locale) : undefined;
      if (order) delete examples.order;
      order ??= answers.order;
      return Object.entries(examples).map(([about, example]) => ({ about, example }) as Doubt);
    },
    read(cell) {
      const date = split(cell);
      if (!date) return notAValue(field, cell);
      if (readsBothWays(date) && !order) return unreadable('sheet.order', cell);
      if (isOfEitherCentury(date) && !answers.century) return unreadable('sheet.century', cell);
      const century = isOfEitherCentury(date) ? Number(answers.century) : date.year < '30' ? 2000 : 1900;
      const year = Number(date.year) + (date.year.length === 2 ? century : 0);
      const isSwapped = readsBothWays(date) ? order === 'monthFirst' : !date.isOrdered && date.month > 12;
      const day = isSwapped ? dayOf(year, date.day, date.month) : dayOf(year, date.month, date.day);
      const time = timeType.parse(date.clock || '00:00', {});
      if (!day || !time) return notAValue(field, cell);
      if (field.typeName === 'date') return time === '00:00:00' ? day : unreadable('sheet.timeInDate', cell);
      const text = `${day}T${time}${date.zone}`;
      return (answers.zone === 'local' ? field.parse(text) : field.coerce(text)) ?? notAValue(field, cell);
    },
  };
}
