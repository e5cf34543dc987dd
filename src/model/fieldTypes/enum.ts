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
  storedAs: 'symbol',
  comparesAs: 'exact',
  displayType: 'enum-combobox',
  coerce: coerceKey,
  refusal: () => 'problem.enum',
  parse(text, { options = {} }) {
    const typed = text.trim();
    if (Object.hasOwn(options, typed)) return typed;
    // The label as it is spelled comes first, as "mW" and "MW" may both be options.
    for (const fold of [String, foldCase]) {
      const spell = (label = '') => fold(label.normalize());
      const labelled = Object.keys(options).filter((key) => spell(options[key]) === spell(typed));
      if (labelled.length === 1) return labelled[0];
    }
    return coerceKey(typed, options);
  },
  format: (value, { options }) => options?.[value] ?? value,
};
