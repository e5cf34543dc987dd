import type { RawBuilder } from 'kysely';
import type { StorageKind } from '../../../../src/model/fieldTypes/FieldType.js';
import type { Problem } from '../../../../src/query/EntityError.js';

/**
 * How a column that someone else has defined differs from the one that the server would make for a storage kind.
 * What a form leaves out is the same. `column` is always a name in SQL, with its quotes.
 */
export interface ColumnForm {
  /** The kind as which SQL treats the value, where that is not the field's. */
  kind?: StorageKind;
  /** The column as an expression that compares and sorts as the server's own would. */
  value?(column: string): string;
  /** What to select, where that is not `value`. */
  selected?(column: string): string;
  /** Turns what was selected, never null, into what the field's type reads. */
  decode?: (raw: unknown) => unknown;
  /** A value, never null, as a parameter to write. */
  encode?(value: unknown): unknown;
  /** What stands for that parameter in a write. */
  written?(mark: string): string;
  /** The type that a parameter is cast to for a comparison, where the column's own could not hold it. */
  operandType?: string;
  /** A condition that an index can answer, and that holds at least where `value` is one of the values. */
  narrow?(column: string, values: readonly unknown[]): RawBuilder<unknown>;
  /** Why the column would refuse a value without saying where, or would keep only part of it. */
  check?(value: unknown): Problem | undefined;
  /** A comparison, where `value` holds more than the field shows. Only `=` has other than one operand. */
  compare?(value: RawBuilder<unknown>, operator: string, operands: readonly unknown[]): RawBuilder<unknown>;
  /** Whether stored times have whole seconds, so that the server's stamps should too. */
  hasWholeSeconds?: boolean;
}
