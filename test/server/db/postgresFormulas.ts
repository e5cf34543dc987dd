import { sql } from 'kysely';
import { BOUNDS, FLOAT_PLACES, QUOTIENT_PLACES } from '../../../src/model/formula/arithmetic.js';
import type { FormulaDialect } from './FormulaDialect.js';

const OPERATORS = { add: '+', subtract: '-', multiply: '*' };

const TYPES = { decimal: 'numeric', datetime: 'timestamptz', float: 'double precision' };

const typeOf = (kind: string) => sql.raw(TYPES[kind as keyof typeof TYPES] ?? kind);

export const postgresFormulas: FormulaDialect = {
  input(kind, type, expression) {
    if (type !== 'float') return sql`cast(${expression} as ${typeOf(kind)})`;
    // A direct cast would keep 15 digits. Another program's infinities and NaN, which have an "n", are no numbers.
    return sql`cast(substring(cast(${expression} as text) from '^[^nN]+$') as numeric)`;
  },
  apply(operation, left, right) {
    if (operation !== 'divide') return sql`(${left} ${sql.raw(OPERATORS[operation])} ${right})`;
    // `/` chooses its own number of places. `div` cuts off, so one more place is enough to round by.
    const [up, down] = ['', '-'].map((sign) => sql.raw(`1e${sign}${QUOTIENT_PLACES + 1}`));
    return sql`trim_scale(round(div(${left} * ${up}, nullif(${right}, 0)) * ${down}, ${sql.lit(QUOTIENT_PLACES)}))`;
  },
  round: (number, places) => sql`round(${number}, ${sql.lit(places)})`,
  fit(number, type) {
    const [low, high] = BOUNDS[type].map((bound) => sql.raw(`(${bound})`));
    const rounded = sql`round(${number}, ${sql.lit(type === 'float' ? FLOAT_PLACES : 0)})`;
    // Unlike `case`, this computes the number once. `greatest` turns null into the lower bound, and `nullif` turns it back.
    return sql`cast(nullif(nullif(least(greatest(${rounded}, ${low}), ${high}), ${low}), ${high}) as ${typeOf(type)})`;
  },
};
