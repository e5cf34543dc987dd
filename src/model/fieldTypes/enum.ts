import { foldCase } from '../../query/text.js';
import type { EnumOptions, FieldType } from './FieldType.js';
import { canonicalText } from './text.js';

function coerceKey(value: unknown, options: EnumOptions = {}): string | undefined {
  if (typeof value !== 'string') return undefined;
  return Object.hasOwn(options, value)
    ? value
    : Object.keys(options).find((key) => foldCase(key) === foldCase(value));
}

export const enumType: FieldType<string> = {
  ...canonicalText,
  comparesAs: 'exact',
  displayType: 'enum-combobox',
  coerce: coerceKey,
  refusal: () => 'problem.enum',
  parse(text, { options = {} }) {
    const typed = text.trim();
    const labelled = Object.keys(options).filter((key) => foldCase(options[key] ?? '') === foldCase(typed));
    return !Object.hasOwn(options, typed) && labelled.length === 1 ? labelled[0] : coerceKey(typed, options);
  },
  format: (value, { options }) => options?.[value] ?? value,
};
