import { enumType } from './enum.js';
import type { EnumOptions, FieldType } from './FieldType.js';
import { listType } from './list.js';

/** The keys as they are declared, each once. Undefined where one of the items is none. */
const inOrder = (keys: unknown[] | undefined, options: EnumOptions = {}) =>
  keys && !keys.includes(undefined) ? Object.keys(options).filter((key) => keys.includes(key)) : undefined;

/** Several keys of the field's `options`. */
export const enumListType: FieldType<string[]> = {
  ...listType,
  operandType: enumType,
  displayType: 'enum-list',
  hasOptions: true,
  coerce: (value, options) =>
    inOrder(Array.isArray(value) ? value.map((item) => enumType.coerce(item, options)) : undefined, options),
  refusal: () => 'problem.enum',
  parse(text, context) {
    // A label may have a comma in it, so the whole text can also be one item.
    const readings = [listType.parse(text, context), text.split(/[;|\n]/).filter((item) => item.trim())];
    const keysOf = (items?: string[]) => items?.map((item) => enumType.parse(item, context));
    return readings.map((items) => inOrder(keysOf(items), context.options)).find(Boolean);
  },
  format: (value, context) => value.map((key) => enumType.format(key, context)).join(', '),
};
