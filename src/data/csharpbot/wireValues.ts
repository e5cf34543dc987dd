import type { DataRow, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { RemoteSchema } from './RemoteSchema.js';

/** C#Bot keeps days, times and instants alike in a `DateTime` without a zone, and decimals as JSON numbers. */
export function toWireValue(schema: RemoteSchema, field: FieldInfo | undefined, value: unknown): unknown {
  if (!field || field.storedAs === 'json') return value;
  if (value instanceof Date && field.storedAs === 'datetime') return value.toISOString().slice(0, -1);
  if (typeof value !== 'string') return value;
  const scalar = schema.scalarOf(field);
  if (scalar === 'DateTime' && field.storedAs === 'date') return `${value}T00:00:00`;
  if (scalar === 'DateTime' && field.storedAs === 'time') return `1970-01-01T${value}`;
  if (!field.type.isDigits) return value;
  // Digits that a number would lose go as text: a refusal is better than a wrong amount.
  return ['Float', 'Decimal', 'Long', 'Int'].includes(scalar ?? '') && field.isSame(value, Number(value))
    ? Number(value)
    : value;
}

/** Whether reading the server's JSON may have changed an exact number. Up to 15 digits always survive. */
export const mayBeRounded = (scalar: string | undefined, value: unknown): boolean =>
  (scalar === 'Decimal' || scalar === 'Long') &&
  typeof value === 'number' &&
  (scalar === 'Long' ? !Number.isSafeInteger(value) : Number(value.toPrecision(15)) !== value);

/** Cuts the days and times that came as a whole `DateTime` down to what their fields hold. */
export function trimDates(entity: EntityInfo, row: Values): DataRow {
  for (const [name, value] of Object.entries(row)) {
    const field = entity.findField(name);
    const target = entity.findRelation(name)?.target;
    const [, day, time] = (typeof value === 'string' && /^([\d-]{10})[T ]([\d:.]+)Z?$/.exec(value)) || [];
    if (day && field?.storedAs === 'date') row[name] = day;
    if (time && field?.storedAs === 'time') row[name] = field.coerce(time);
    if (target && value) for (const related of [value].flat()) trimDates(target, related as Values);
  }
  return row as DataRow;
}
