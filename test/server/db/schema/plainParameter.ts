import { isStorable } from '../../../../src/model/fieldTypes/text.js';

/** A value as both drivers take it. */
export function plainParameter(value: unknown, textBefore: string): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${value} cannot be stored.`);
  if (typeof value === 'string' && !isStorable(value))
    throw new Error('Text with a null character or half of a surrogate pair cannot be stored.');
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value) && /\bin\s*\(?\s*$/i.test(textBefore))
    throw new Error('A list is one parameter, so it cannot follow "in". Give each value a ${…} of its own.');
  const isJson = Array.isArray(value) || (!!value && Object.getPrototypeOf(value) === Object.prototype);
  return isJson ? JSON.stringify(value) : (value ?? null);
}
