import { compareText } from '../../query/text.js';
import { isUnsafeNumber } from './digits.js';
import type { FieldType } from './FieldType.js';

/** PostgreSQL cannot store NUL, and neither database keeps half of a surrogate pair. */
export const isStorable = (text: string): boolean => !text.includes('\0') && !/\p{Surrogate}/u.test(text);

/** What types held as a string in one canonical spelling share. */
export const canonicalText = {
  toText: (value: string) => value,
  format: (value: string) => value,
  compare: compareText,
};

function coerceText(value: unknown): string | undefined {
  if (isUnsafeNumber(value)) return undefined;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' && isStorable(value) ? value : undefined;
}

export const stringType: FieldType<string> = {
  ...canonicalText,
  storedAs: 'text',
  comparesAs: 'text',
  displayType: 'textfield',
  columnWidth: 150,
  coerce: coerceText,
  refusal: (value) => (isUnsafeNumber(value) ? 'problem.quoteNumber' : 'problem.text'),
  parse: coerceText,
};

export const textType: FieldType<string> = {
  ...stringType,
  displayType: 'textarea',
  columnWidth: 240,
  isLong: true,
};

function coerceList(value: unknown): string[] | undefined {
  const isList =
    Array.isArray(value) &&
    value.every((item) => typeof item === 'string' && item !== '' && isStorable(item));
  return isList ? [...new Set(value as string[])] : undefined;
}

/** The type of a user's `groups`. Order does not count. */
export const textListType: FieldType<string[]> = {
  storedAs: 'list',
  comparesAs: 'list',
  operandType: stringType,
  displayType: 'groups',
  columnWidth: 150,
  coerce: coerceList,
  refusal: () => 'problem.textList',
  parse: (text) =>
    coerceList(
      text
        .split(/[,;]/)
        .map((item) => item.trim())
        .filter(Boolean),
    ),
  toText: (value) => value.join(', '),
  format: (value) => value.join(', '),
  compare: (a, b) =>
    compareText(JSON.stringify(a.toSorted(compareText)), JSON.stringify(b.toSorted(compareText))),
};
