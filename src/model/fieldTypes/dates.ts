import type { ProblemKey } from '../problems.js';
import type { FieldType, TextContext } from './FieldType.js';
import { dateFormat } from './intl.js';
import { latinDigits } from './latinDigits.js';
import { canonicalText } from './text.js';

const pad = (number: number | string, width = 2) => String(number).padStart(width, '0');

/** `YYYY-MM-DD`, or undefined where the calendar has no such day. */
export function dayOf(year: number, month: number, day: number): string | undefined {
  const text = `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
  const date = new Date(`${text}T00:00:00Z`);
  return year >= 1 && year <= 9999 && date.getUTCDate() === day ? text : undefined;
}

function coerceDay(value: unknown): string | undefined {
  const text = value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString() : value;
  const match =
    typeof text === 'string' &&
    /^(\d{4})-(\d\d)-(\d\d)(?:[T ]00:00(?::00(?:\.0+)?)?(?:Z|\+00:?00)?)?$/.exec(text);
  return match ? dayOf(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
}

/** ISO, or three numbers in the locale's order with a year of four digits. */
function parseDay(text: string, locale: string | undefined): string | undefined {
  const [, first = '', second = '', third = ''] =
    /^(\d{1,4})[./-] ?(\d{1,2})[./-] ?(\d{1,4})\.?$/.exec(latinDigits(text)) ?? [];
  if (first.length === 4) return dayOf(Number(first), Number(second), Number(third));
  if (third.length !== 4) return undefined;
  const leading = dateFormat(locale, { month: 'numeric', day: 'numeric' }).formatToParts(0)[0]?.type;
  const [month, day] = leading === 'month' ? [first, second] : [second, first];
  return dayOf(Number(third), Number(month), Number(day));
}

const BELOW_MILLISECOND = /:\d\d\.\d{3}0*[1-9]/;
const BELOW_MICROSECOND = /:\d\d\.\d{6}0*[1-9]/;

/** `HH:MM:SS`, with milliseconds or microseconds where there are any. PostgreSQL keeps nothing finer. */
function coerceTime(value: unknown): string | undefined {
  const match =
    typeof value === 'string' && /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?$/.exec(value);
  if (!match || BELOW_MICROSECOND.test(value)) return undefined;
  const [, hours = '', minutes, seconds = '00', fraction = ''] = match;
  const places = `.${fraction.slice(0, 6).padEnd(6, '0')}`.replace(/\.0{6}$|000$/, '');
  return `${pad(hours)}:${minutes}:${seconds}${places}`;
}

function parseTime(typed: string): string | undefined {
  const text = latinDigits(typed);
  const [, hours, rest = ':00', half] = /^(0?[1-9]|1[0-2])(:[\d:.]+)?\s*([ap])\.?m\.?$/i.exec(text) ?? [];
  if (!half) return coerceTime(text);
  return coerceTime(`${(Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)}${rest}`);
}

const ZONE = /(?:Z|([+-]\d\d)(?::?(\d\d))?)$/i;

function inRange(date: Date): Date | undefined {
  return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date : undefined;
}

/** Text without a zone is UTC. The clocks of most languages and databases write more places than a `Date` has. */
function coerceInstant(value: unknown): Date | undefined {
  if (value instanceof Date) return inRange(value);
  const match = typeof value === 'string' && /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/.exec(value);
  if (!match) return undefined;
  const [, date, clock = '00:00'] = match;
  const [, hours, minutes = '00'] = ZONE.exec(clock) ?? [];
  const day = coerceDay(date);
  const time = coerceTime(
    clock
      .replace(ZONE, '')
      .replace(/(\.\d{3})\d+/, '$1')
      .trim(),
  );
  return day && time ? inRange(new Date(`${day}T${time}${hours ? `${hours}:${minutes}` : 'Z'}`)) : undefined;
}

/** Text without a zone is on the clock of whoever typed it. Gives the instant, or why there is none. */
function readInstant(typed: string, { locale, edited }: TextContext): Date | ProblemKey {
  const text = latinDigits(typed);
  if (BELOW_MILLISECOND.test(text)) return 'problem.milliseconds';
  const [, date = '', clock] = /^([^T\s,]+)(?:[T\s,]+(.+))?$/.exec(text) ?? [];
  if (clock && ZONE.test(clock)) return coerceInstant(text) ?? 'problem.datetime';
  const day = parseDay(date, locale);
  const time = parseTime(clock ?? '00:00');
  const first = day && time && inRange(new Date(`${day}T${time}`));
  if (!first) return 'problem.datetime';
  const isAsTyped = (instant: Date) => localText(instant) === `${day}T${time.replace(/:00$/, '')}`;
  // A day without a time means its start, also where the clocks skip midnight.
  if (clock && !isAsTyped(first)) return 'problem.skippedTime';
  // Of an hour that the clocks repeat, `Date` gives the first pass. An edit within the second stays there.
  const offset = (coerceInstant(edited) ?? first).getTimezoneOffset();
  const second = new Date(first.getTime() + (offset - first.getTimezoneOffset()) * 60_000);
  return clock && isAsTyped(second) ? second : first;
}

/** From the local clock's own parts, as `getTimezoneOffset` drops the seconds of historical offsets. */
function localText(date: Date): string {
  const day = `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
  const time = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => pad(part)).join(':');
  return `${day}T${time}.${pad(date.getMilliseconds(), 3)}`.replace(/(:00)?\.000$/, '');
}

/** The instants from the start of a day, on the local clock, up to the start of the next. */
export function localDayRange(day: string): { from: Date; until: Date } {
  const until = new Date(`${day}T12:00:00`);
  until.setHours(24, 0, 0, 0);
  return { from: new Date(`${day}T00:00:00`), until };
}

export const dateType: FieldType<string> = {
  ...canonicalText,
  storedAs: 'date',
  comparesAs: 'date',
  displayType: 'datepicker',
  columnWidth: 116,
  coerce: coerceDay,
  refusal: () => 'problem.date',
  parse: (text, { locale }) => parseDay(text, locale),
  format: (value, { locale }) =>
    dateFormat(locale, { dateStyle: 'medium', timeZone: 'UTC' }).format(new Date(value)),
};

export const timeType: FieldType<string> = {
  ...canonicalText,
  storedAs: 'time',
  comparesAs: 'ordered',
  displayType: 'timepicker',
  coerce: coerceTime,
  refusal: (value) =>
    typeof value === 'string' && BELOW_MICROSECOND.test(value) ? 'problem.microseconds' : 'problem.time',
  parse: parseTime,
  toText: (value) => value.replace(/^(\d\d:\d\d):00$/, '$1'),
  format: (value, { locale }) =>
    dateFormat(locale, { timeStyle: value.endsWith(':00') ? 'short' : 'medium', timeZone: 'UTC' }).format(
      new Date(`1970-01-01T${value}Z`),
    ),
};

export const datetimeType: FieldType<Date> = {
  storedAs: 'datetime',
  comparesAs: 'date',
  displayType: 'datetimepicker',
  columnWidth: 180,
  coerce: coerceInstant,
  refusal(value) {
    const read = typeof value === 'string' ? readInstant(value, {}) : undefined;
    return typeof read === 'string' ? read : 'problem.datetime';
  },
  parse(text, context) {
    const read = readInstant(text, context);
    return read instanceof Date ? read : undefined;
  },
  toText: localText,
  format: (value, { locale }) =>
    dateFormat(locale, { dateStyle: 'medium', timeStyle: 'short' }).format(value),
  compare: (a, b) => a.getTime() - b.getTime(),
};
