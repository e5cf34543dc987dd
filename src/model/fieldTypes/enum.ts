import { foldCase } from '../../query/text.js';
import type { EnumOptions, FieldType } from './FieldType.js';
import { canonicalText } from './text.js';

/** Another letter case is good enough, unless it leaves open which key is meant. */
function coerceKey(value: unknown, options: EnumOptions = {}): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value);
  if (Object.hasOwn(options, text)) return text;
  const alike = Object.keys(options).filter((key) => foldCase(key) === foldCase(text));
  return alike.length === 1 ? alike[0] : undefined;
}

export const enumType: FieldType<string> = {
  ...canonicalText,
  storedAs: 'symbol',
  comparesAs: 'exact',
  displayType: 'enum-combobox',
  columnWidth: 116,
  hasOptions: true,
  coerce: coerceKey,
  refusal: () => 'problem.enum',
  parse(text, { options = {} }) {
    const typed = text.trim();
    for (const key of [text, typed]) if (Object.hasOwn(options, key)) return key;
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
