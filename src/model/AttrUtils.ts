import { foldAccents } from '../query/foldAccents.js';
import type { EnumOptions, FieldType } from './fieldTypes/FieldType.js';
import { fieldTypes } from './fieldTypes/index.js';
import type { SearchTerm } from './options.js';

/** Reads text as a value of a type, in the runtime's locale or else as the wire spells it. */
export function standardise(type: FieldType, text: string, locale?: string): SearchTerm | null {
  const value = type.parse(text, { locale }) ?? type.coerce(text.trim());
  return value === undefined ? null : { query: String(value as string) };
}

function standardiseEnum(text: string, options: EnumOptions): SearchTerm | null {
  const exact = fieldTypes.enum.parse(text, { options });
  if (typeof exact === 'string') return { query: exact };
  const typed = foldAccents(text.trim());
  const keys = Object.keys(options).filter(
    (key) => typed !== '' && foldAccents(options[key] ?? '').includes(typed),
  );
  const [first] = keys;
  return first === undefined ? null : { query: keys.length === 1 ? first : keys };
}

/**
 * Ready `searchTransform`s. Each gives null where the text cannot be a value of its type.
 *
 * @example
 * @CRUD({ name: 'Age', searchable: true, searchFunction: 'equal', searchTransform: AttrUtils.standardiseInteger })
 */
export const AttrUtils = {
  /** The text, in any letter case and with or without accents. */
  standardiseString: (text: string): SearchTerm | null => ({
    query: text,
    extraOptions: { case: 'INVARIANT_CULTURE_IGNORE_CASE' },
  }),
  standardiseInteger: (text: string): SearchTerm | null => standardise(fieldTypes.integer, text),
  standardiseFloat: (text: string): SearchTerm | null => standardise(fieldTypes.float, text),
  standardiseBoolean: (text: string): SearchTerm | null => standardise(fieldTypes.boolean, text),
  /** On a `datetime` field, the whole of that day on the user's clock. */
  standardiseDate: (text: string): SearchTerm | null => standardise(fieldTypes.date, text),
  standardiseUuid: (text: string): SearchTerm | null => standardise(fieldTypes.uuid, text),
  /** The option with that key or label, else those whose label contains the text. */
  standardiseEnum,
};
