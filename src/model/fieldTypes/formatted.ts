import { exactDigits, readDigits, separatorsOf, writeDigits } from './digits.js';
import type { FieldType } from './FieldType.js';
import { numberFormat } from './intl.js';

type Format = Intl.NumberFormatOptions;

export const isSign = ({ type }: Intl.NumberFormatPart): boolean => /^(currency|percent|unit)/.test(type);

/** Multiplies exact digits by a power of ten. */
export const shiftDigits = (digits: string | undefined, places: number): string | undefined =>
  exactDigits(`${digits}e${places}`);

/** The text without the format's own currency, unit or percent sign, in any of its usual spellings. */
export function withoutSign(text: string, format: Format, locale: string | undefined): string {
  const [sign = ''] = ([format.currencyDisplay, 'symbol', 'narrowSymbol', 'code'] as const)
    .flatMap((currencyDisplay) =>
      [1, 2].flatMap((sample) => numberFormat(locale, { ...format, currencyDisplay }).formatToParts(sample)),
    )
    .flatMap((part) => (isSign(part) && text.includes(part.value) ? part.value : []))
    .sort((a, b) => b.length - a.length);
  return text.replace(sign, '');
}

/** A type of number as `@CRUD({ format })` shows it. A percentage is read and written in hundredths. */
export function formattedType(type: FieldType, format: Format): FieldType {
  const shift = format.style === 'percent' ? 2 : 0;
  const { style, currency, currencyDisplay, unit, unitDisplay } = format;
  const least = numberFormat('en', format).resolvedOptions().minimumFractionDigits ?? 0;
  const exact = {
    style,
    currency,
    currencyDisplay,
    unit,
    unitDisplay,
    minimumFractionDigits: least,
    maximumFractionDigits: 20,
  };
  return {
    ...type,
    columnWidth: 116,
    parse(text, { locale }) {
      const bare = withoutSign(text, format, locale);
      const number = bare
        .replace(/\p{Cf}/gu, '')
        .replace(/^\s*\((.*)\)\s*$/, '-$1')
        .replace(/^\s*([-−+])\s+/, '$1');
      // A pasted amount may be in another country's notation. A bare "12,5" is more likely a slip.
      const isPasted = bare !== text || /\..*,|,.*\./.test(text);
      const notations = isPasted ? [locale, 'en', 'de'] : [locale];
      const digits = notations.map((each) => readDigits(number, separatorsOf(each))).find(Boolean);
      return type.coerce(shiftDigits(digits, -shift));
    },
    toText(value, { locale }) {
      const [whole, fraction = ''] = (shiftDigits(exactDigits(value), shift) ?? String(value)).split('.');
      const places = fraction.replace(/0+$/, '').padEnd(least, '0');
      return writeDigits(places ? `${whole}.${places}` : String(whole), locale);
    },
    // Intl reads a string as exact digits, but takes what is past the largest float for infinity.
    format: (value, context) =>
      Number.isFinite(Number(value))
        ? numberFormat(context.locale, context.isExact ? exact : format).format(value as number)
        : type.format(value, context),
  };
}
