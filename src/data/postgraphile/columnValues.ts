import { isEnumType } from 'graphql';
import type { Column } from './Table.js';

/** Without the option `dynamicJson`, JSON travels as text. Only the scalar's description tells. */
const isJsonText = ({ type, isList }: Column) =>
  /^json$/i.test(type.name) && !isList && /encoded in the JSON format/.test(type.description ?? '');

export const fromColumn = (column: Column, value: unknown): unknown =>
  isJsonText(column) && typeof value === 'string' ? JSON.parse(value) : value;

export function toColumn(column: Column, value: unknown): unknown {
  if (value === null || column.isList) return value;
  if (isJsonText(column)) return JSON.stringify(value);
  return ['Int', 'Float'].includes(column.type.name) ? Number(value) : value;
}

/** Whether a column can hold a value. PostgreSQL fails on a comparison with one that it cannot. */
export function fits({ type }: Column, value: unknown): boolean {
  const text = String(value);
  if (type.name === 'Int') return (Number(value) | 0) === Number(value);
  if (type.name === 'BigInt') return /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
  return !isEnumType(type) || type.getValues().some(({ name }) => name === text);
}
