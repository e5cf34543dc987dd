import { compareText } from '../../query/text.js';
import type { FieldType } from './FieldType.js';
import { isStorable, textListType } from './text.js';

/** Texts whose order and repeats count, as in an array column. */
export const listType: FieldType<string[]> = {
  ...textListType,
  displayType: 'textfield',
  coerce: (value) =>
    Array.isArray(value) && value.every((item) => typeof item === 'string' && isStorable(item))
      ? [...(value as string[])]
      : undefined,
  compare: (a, b) => compareText(JSON.stringify(a), JSON.stringify(b)),
};
