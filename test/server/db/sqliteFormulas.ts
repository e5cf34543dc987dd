import { sql } from 'kysely';
import { exactDigits } from '../../../src/model/fieldTypes/digits.js';
import { ARITHMETIC, fit, round, type BOUNDS } from '../../../src/model/formula/arithmetic.js';
import type { FormulaDialect } from './FormulaDialect.js';

type Argument = string | number | null;

/** SQLite's own arithmetic is that of floats, so these do it on digits. Each takes two arguments. */
export const FORMULA_FUNCTIONS: Readonly<Record<string, (a: never, b: never) => Argument>> = {
  ...Object.fromEntries(Object.entries(ARITHMETIC).map(([name, apply]) => [`decimal_${name}`, apply])),
  decimal_round: round,
  decimal_fit: (digits: string, type: keyof typeof BOUNDS) => fit(digits, type),
  decimal_of: (float: number) => exactDigits(float) ?? null,
};

export const sqliteFormulas: FormulaDialect = {
  input(kind, type, expression) {
    if (type === 'float') return sql`decimal_of(${expression}, 0)`;
    return kind === 'decimal' || kind === 'text' ? sql`cast(${expression} as text)` : expression;
  },
  apply: (operation, left, right) => sql`${sql.raw(`decimal_${operation}`)}(${left}, ${right})`,
  round: (number, places) => sql`decimal_round(${number}, ${sql.lit(places)})`,
  fit: (number, type) =>
    sql`cast(decimal_fit(${number}, ${sql.lit(type)}) as ${sql.raw(type === 'float' ? 'real' : 'integer')})`,
};
