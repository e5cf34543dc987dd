import type { FieldType } from './FieldType.js';
import { numberFormat } from './intl.js';
import { integerType } from './numbers.js';

export function sizeText(bytes: number, locale: string | undefined): string {
  const [unit, size] = bytes < 1e6 ? ['kilobyte', Math.max(bytes / 1e3, 0.1)] : ['megabyte', bytes / 1e6];
  return numberFormat(locale, { style: 'unit', unit, maximumFractionDigits: 1 }).format(size);
}

/** A column that is only downloaded. Its value is its size in bytes. */
export const bytesType: FieldType<number> = {
  ...integerType,
  storedAs: 'bytes',
  comparesAs: 'nothing',
  displayType: 'displayfield',
  columnWidth: 116,
  isNumeric: false,
  format: (value, { locale }) =>
    value < 1000
      ? numberFormat(locale, { style: 'unit', unit: 'byte', unitDisplay: 'long' }).format(value)
      : sizeText(value, locale),
};
