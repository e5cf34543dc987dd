import type { RawBuilder } from 'kysely';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import type { ARITHMETIC, BOUNDS } from '../../../src/model/formula/arithmetic.js';
import type { ValueKind } from '../../../src/query/filter.js';

type Sql = RawBuilder<unknown>;

/** How a database does what `arithmetic.ts` does in memory. Every number is in the form of a `decimal`. */
export interface FormulaDialect {
  /** A value that is stored as `type`, in the form of its kind. */
  input(kind: ValueKind, type: StorageKind, expression: Sql): Sql;
  apply(operation: keyof typeof ARITHMETIC, left: Sql, right: Sql): Sql;
  round(number: Sql, places: number): Sql;
  fit(number: Sql, type: keyof typeof BOUNDS): Sql;
}
