import type { FieldInfo } from './FieldInfo.js';

/** Among them are two values of each type. */
const SAMPLES = [1, 2].flatMap((n) => [
  `${n}`,
  n === 1,
  `200${n}-01-01`,
  `0${n}:00`,
  `00000000-0000-4000-8000-00000000000${n}`,
  [`${n}`],
]);

/** Different values that a field can have, to try the app's code on: all of an enum's, and otherwise two or more. */
export function sampleValuesOf(field: FieldInfo): unknown[] {
  if (field.options) return Object.keys(field.options).map((key) => (field.type.isSequence ? [key] : key));
  return [...new Set(SAMPLES.map((value) => field.coerce(value)))].filter((value) => value !== undefined);
}
