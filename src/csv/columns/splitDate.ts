import { monthNamed } from './monthNames.js';

/** A date as it is written. Where `isOrdered` is false, `day` and `month` may be the other way round. */
export interface WrittenDate {
  year: string;
  month: number;
  day: number;
  isOrdered: boolean;
  hasDots?: boolean;
  /** The time of day, or empty. */
  clock: string;
  /** `Z`, an offset, or empty. */
  zone: string;
}

const LONGEST = 80;
const CLOCK =
  /(?:T|,?\s+(?:at |um )?)(\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s*[ap]\.?m\.?)?|\d{1,2}\s*[ap]\.?m\.?)(?: Uhr)?\s*(Z|UTC|GMT)?([+-]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/;
const DAY_NAME_YEAR =
  /^(?:\p{L}+\.?,? )?(\d\d?)(?:st|nd|rd|th|er)?[-/. ]*(?:de |of )?(\p{L}+)[-/., ]*(?:de )?(\d{4}|\d\d)$/u;
const NAME_DAY_YEAR = /^(?:\p{L}+\.?,? )?(\p{L}+)[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/u;
const YEAR_NAME_DAY = /^(\d{4})[-/. ]+(\p{L}+)[-/. ]+(\d\d?)$/u;

type Day = Omit<WrittenDate, 'clock' | 'zone'>;

function splitDay(text: string, locale: string | undefined): Day | undefined {
  const ordered = (year = '', month: string | number | undefined, day?: string) =>
    month === undefined ? undefined : { year, month: Number(month), day: Number(day), isOrdered: true };
  const named = (word = '') => monthNamed(word, locale);
  let match = YEAR_FIRST.exec(text);
  if (match) return ordered(match[1], match[2] ?? match[4], match[3] ?? match[5]);
  if ((match = YEAR_LAST.exec(text))) {
    const [, day, mark, month, year = ''] = match;
    return { year, month: Number(month), day: Number(day), isOrdered: false, hasDots: mark === '.' };
  }
  if ((match = DAY_NAME_YEAR.exec(text))) return ordered(match[3], named(match[2]), match[1]);
  if ((match = NAME_DAY_YEAR.exec(text))) return ordered(match[3], named(match[1]), match[2]);
  if ((match = YEAR_NAME_DAY.exec(text))) return ordered(match[1], named(match[2]), match[3]);
  return undefined;
}

export function splitDate(text: string, locale: string | undefined): WrittenDate | undefined {
  if (text.length > LONGEST) return undefined;
  const [time = '', clock = '', utc, offset] = CLOCK.exec(text) ?? [];
  const day = splitDay(text.slice(0, text.length - time.length), locale);
  return day && { ...day, clock: clock.replace(',', '.'), zone: offset ?? (utc ? 'Z' : '') };
}
