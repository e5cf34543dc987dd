import type { FieldType } from './FieldType.js';
import { integerType } from './numbers.js';

/** A column that is only downloaded. Its value is its size in bytes. */
export const bytesType: FieldType<number> = {
  ...integerType,
  storedAs: 'bytes',
  comparesAs: 'nothing',
  displayType: 'displayfield',
  isNumeric: false,
};
