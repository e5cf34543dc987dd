import { compareText } from '../../query/text.js';
import type { FieldType } from './FieldType.js';
import { jsonType } from './json.js';
import { isStorable, textListType } from './text.js';

const coerceItems = (value: unknown) =>
  Array.isArray(value) && value.every((item) => typeof item === 'string' && isStorable(item))
    ? [...(value as string[])]
    : undefined;

/** Items with commas between them, or a JSON list. */
function parseItems(text: string): string[] | undefined {
  const json = text.trim().startsWith('[') ? jsonType.parse(text, {}) : undefined;
  if (Array.isArray(json))
    return coerceItems(json.map((item: unknown) => (typeof item === 'number' ? String(item) : item)));
  return coerceItems(text.split(',').flatMap((item) => item.trim() || []));
}

/** With commas where that reads back as the same items, and otherwise as JSON. */
function writeItems(items: string[]): string {
  const [plain, json] = [items.join(', '), JSON.stringify(items)];
  return /^.+$/.test(plain) && JSON.stringify(parseItems(plain)) === json ? plain : json;
}

/** Texts whose order and repeats count, as in an array column. */
export const listType: FieldType<string[]> = {
  ...textListType,
  displayType: 'list',
  columnWidth: 220,
  isSequence: true,
  coerce: coerceItems,
  refusal: () => 'problem.list',
  parse: parseItems,
  toText: writeItems,
  compare: (a, b) => compareText(JSON.stringify(a), JSON.stringify(b)),
};
