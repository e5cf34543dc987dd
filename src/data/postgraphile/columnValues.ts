import { isEnumType } from 'graphql';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { Column } from './Table.js';

/** Of a domain, only the model may know that it holds JSON. */
const isJsonText = (column: Column, field: FieldInfo | undefined) =>
  column.hasJsonAsText &&
  !column.isList &&
  (column.scalar === 'JSON' || (column.isDomain && field?.storedAs === 'json'));

export const fromColumn = (column: Column, value: unknown, field?: FieldInfo): unknown =>
  isJsonText(column, field) && typeof value === 'string' ? JSON.parse(value) : value;

/**
 * A domain over an integer, a float or a boolean refuses text, and the other domains that are not text take a
 * number or a boolean for its text. So this suits them all.
 */
function toDomain(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

export function toColumn(column: Column, value: unknown, field?: FieldInfo): unknown {
  if (value === null || column.isList) return value;
  if (isJsonText(column, field)) return JSON.stringify(value);
  if (['Int', 'Float'].includes(column.scalar)) return Number(value);
  const isOrderedDomain = column.isDomain && column.operators && !['String', 'JSON'].includes(column.scalar);
  return isOrderedDomain && typeof value === 'string' ? toDomain(value) : value;
}

/** The least and the greatest value of an integer column. */
export function rangeOf({ scalar, isSmall }: Column): [bigint, bigint] | undefined {
  const bits = isSmall ? 16n : scalar === 'Int' ? 32n : scalar === 'BigInt' ? 64n : undefined;
  return bits ? [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n] : undefined;
}

/** Whether a column can hold a value. PostgreSQL fails on a comparison with one that it cannot. */
export function fits(column: Column, value: unknown): boolean {
  const { type, scalar } = column;
  const text = String(value);
  const range = rangeOf(column);
  if (range) {
    const [, whole] = /^(-?\d+)(\.0*)?$/.exec(text) ?? [];
    return whole !== undefined && BigInt(whole) >= range[0] && BigInt(whole) <= range[1];
  }
  if (scalar === 'UUID') return /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(text);
  if (scalar === 'BitString') return /^[01]*$/.test(text);
  return !isEnumType(type) || type.getValues().some(({ name }) => name === text);
}
