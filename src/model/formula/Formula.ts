import type { UntypedCondition } from '../../query/condition.js';

/**
 * A value that follows from other fields. A string is a path, such as `quantity` or `customer.country`.
 *
 * @example
 * const total: Formula = { round: [{ multiply: [{ sum: 'lines.total' }, 1.2] }, 2] };
 */
export type Formula =
  | string
  | number
  | { text: string }
  | { add: readonly Formula[] }
  | { subtract: readonly Formula[] }
  | { multiply: readonly Formula[] }
  | { divide: readonly Formula[] }
  | { round: readonly [Formula, number] }
  | { concat: readonly Formula[] }
  | { coalesce: readonly Formula[] }
  | { sum: string; where?: UntypedCondition }
  | { min: string; where?: UntypedCondition }
  | { max: string; where?: UntypedCondition }
  | { count: string; where?: UntypedCondition };
