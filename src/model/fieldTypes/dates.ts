import type { FieldType } from './FieldType.js';
import { dateFormat } from './intl.js';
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
    /^(\d{1,4})[./-] ?(\d{1,2})[./-] ?(\d{1,4})\.?$/.exec(text.trim()) ?? [];
  if (first.length === 4) return dayOf(Number(first), Number(second), Number(third));
  if (third.length !== 4) return undefined;
  const leading = dateFormat(locale, { month: 'numeric', day: 'numeric' }).formatToParts(0)[0]?.type;
  const [month, day] = leading === 'month' ? [first, second] : [second, first];
  return dayOf(Number(third), Number(month), Number(day));
}

/** `HH:MM:SS`, with milliseconds where there are any. */
function coerceTime(value: unknown): string | undefined {
  const match =
    typeof value === 'string' && /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?$/.exec(value);
  if (!match) return undefined;
  const [, hours = '', minutes, seconds = '00', fraction = ''] = match;
  const milliseconds = fraction.slice(0, 3).padEnd(3, '0');
  return `${pad(hours)}:${minutes}:${seconds}${milliseconds === '000' ? '' : `.${milliseconds}`}`;
}

function parseTime(text: string): string | undefined {
  const [, hours, rest = ':00', half] =
    /^(0?[1-9]|1[0-2])(:[\d:.]+)?\s*([ap])\.?m\.?$/i.exec(text.trim()) ?? [];
  if (!half) return coerceTime(text.trim());
  return coerceTime(`${(Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)}${rest}`);
}

const ZONE = /(?:Z|([+-]\d\d)(?::?(\d\d))?)$/i;

function inRange(date: Date): Date | undefined {
  return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date : undefined;
}

/** Text without a zone is UTC. */
function coerceInstant(value: unknown): Date | undefined {
  if (value instanceof Date) return inRange(value);
  const match = typeof value === 'string' && /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/.exec(value);
  if (!match) return undefined;
  const [, date, clock = '00:00'] = match;
  const [, hours, minutes = '00'] = ZONE.exec(clock) ?? [];
  const day = coerceDay(date);
  const time = coerceTime(clock.replace(ZONE, '').trim());
  return day && time ? inRange(new Date(`${day}T${time}${hours ? `${hours}:${minutes}` : 'Z'}`)) : undefined;
}

/** Text without a zone is on the clock of whoever typed it. */
function parseInstant(text: string, locale: string | undefined): Date | undefined {
  const [, date = '', clock = '00:00'] = /^([^T\s,]+)(?:[T\s,]+(.+))?$/.exec(text.trim()) ?? [];
  if (ZONE.test(clock)) return coerceInstant(text.trim());
  const day = parseDay(date, locale);
  const time = parseTime(clock);
  return day && time ? inRange(new Date(`${day}T${time}`)) : undefined;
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
  comparesAs: 'date',
  displayType: 'datepicker',
  coerce: coerceDay,
  refusal: () => 'problem.date',
  parse: (text, { locale }) => parseDay(text, locale),
  format: (value, { locale }) =>
    dateFormat(locale, { dateStyle: 'medium', timeZone: 'UTC' }).format(new Date(value)),
};

export const timeType: FieldType<string> = {
  ...canonicalText,
  comparesAs: 'ordered',
  displayType: 'timepicker',
  coerce: coerceTime,
  refusal: () => 'problem.time',
  parse: parseTime,
  toText: (value) => value.replace(/^(\d\d:\d\d):00$/, '$1'),
  format: (value, { locale }) =>
    dateFormat(locale, { timeStyle: value.endsWith(':00') ? 'short' : 'medium', timeZone: 'UTC' }).format(
      new Date(`1970-01-01T${value}Z`),
    ),
};

export const datetimeType: FieldType<Date> = {
  comparesAs: 'date',
  displayType: 'datetimepicker',
  coerce: coerceInstant,
  refusal: () => 'problem.datetime',
  parse: (text, { locale }) => parseInstant(text, locale),
  toText: localText,
  format: (value, { locale }) =>
    dateFormat(locale, { dateStyle: 'medium', timeStyle: 'short' }).format(value),
  compare: (a, b) => a.getTime() - b.getTime(),
};
