import type { EntityError } from '../../../src/query/EntityError.js';
import { overLimit } from '../errors.js';

/** A column of whole numbers from which each new row gets the next. */
export interface CountedKey {
  table: string;
  column: string;
  /** The highest that the key's type holds. */
  last: bigint;
}

export const noKeysLeft = ({ table, last }: CountedKey): EntityError =>
  overLimit(`${table} has used its last key, ${last}. Give the new row a free id.`);

/** A whole number that was selected as text. Null counts as 0. */
export const wholeOf = (raw: unknown): bigint => BigInt((raw as string | null | undefined) ?? 0);

export const highestOf = (numbers: readonly bigint[]): bigint =>
  numbers.reduce((most, number) => (number > most ? number : most), 0n);

export function keysAfter(key: CountedKey, used: readonly bigint[], count: number): bigint[] {
  const highest = highestOf(used);
  if (highest + BigInt(count) > key.last) throw noKeysLeft(key);
  return Array.from({ length: count }, (_, at) => highest + BigInt(at + 1));
}
