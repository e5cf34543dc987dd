import { findRoundedNumber } from '../../query/roundedNumbers.js';
import { compareText } from '../../query/text.js';
import type { FieldType } from './FieldType.js';

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The same text for equal values, whatever the order of their keys. */
const canonical = (value: unknown) =>
  JSON.stringify(value, (_key, item: unknown) =>
    typeof item === 'object' && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => compareText(a, b)))
      : item,
  );

/** `JSON.stringify` would write these as null or as an empty object. */
function refuseLosses(_key: string, item: unknown): unknown {
  if ((typeof item === 'number' && !Number.isFinite(item)) || item instanceof Map || item instanceof Set)
    throw new TypeError('JSON cannot hold this value.');
  return item;
}

const parseJson = (text: string) => attempt(() => JSON.parse(text));

export const jsonType: FieldType = {
  storedAs: 'json',
  comparesAs: 'nothing',
  displayType: 'textarea',
  columnWidth: 200,
  isLong: true,
  coerce: (value) => attempt(() => JSON.parse(JSON.stringify(value, refuseLosses))),
  refusal: (value) =>
    typeof value === 'string' && parseJson(value) !== undefined ? 'problem.quoteNumber' : 'problem.json',
  parse: (text) => (findRoundedNumber(text) === undefined ? parseJson(text) : undefined),
  toText: (value) => JSON.stringify(value, null, 2),
  format: (value) => JSON.stringify(value),
  compare: (a, b) => compareText(canonical(a), canonical(b)),
};
