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

export const jsonType: FieldType = {
  comparesAs: 'nothing',
  displayType: 'textarea',
  coerce: (value) => attempt(() => JSON.parse(JSON.stringify(value))),
  refusal: () => 'problem.json',
  parse: (text) => attempt(() => JSON.parse(text)),
  toText: (value) => JSON.stringify(value, null, 2),
  format: (value) => JSON.stringify(value),
  compare: (a, b) => compareText(canonical(a), canonical(b)),
};
