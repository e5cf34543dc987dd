import type { FieldType } from './FieldType.js';
import { latinDigits } from './latinDigits.js';
import { canonicalText } from './text.js';

export function coerceUuid(value: unknown): string | undefined {
  return typeof value === 'string' && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value)
    ? value.toLowerCase()
    : undefined;
}

export const uuidType: FieldType<string> = {
  ...canonicalText,
  storedAs: 'uuid',
  comparesAs: 'ordered',
  displayType: 'textfield',
  columnWidth: 200,
  coerce: coerceUuid,
  refusal: () => 'problem.uuid',
  parse: (text) => coerceUuid(latinDigits(text)),
};
