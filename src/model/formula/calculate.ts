import { evaluate } from '../../query/evaluate.js';
import type { Expression, Reach } from '../../query/filter.js';
import type { Values } from '../Backend.js';
import type { EntityInfo } from '../EntityInfo.js';
import type { FieldInfo } from '../FieldInfo.js';
import { exactDigits } from '../fieldTypes/digits.js';
import { fieldTypes } from '../fieldTypes/index.js';
import { ARITHMETIC, fit, isBounded, round } from './arithmetic.js';

function reached({ relation, filter }: Reach, row: Values, entity: EntityInfo): [Values[], EntityInfo] {
  const { target } = entity.relation(relation);
  const rows = [row[relation] ?? []].flat() as Values[];
  return [rows.filter((each) => evaluate(filter, each, target)), target];
}

/** Numbers are digits here, whatever their fields' types. Null is empty. */
function valueOf(expression: Expression, row: Values, entity: EntityInfo): unknown {
  switch (expression.kind) {
    case 'number':
    case 'text':
      return expression.value;
    case 'field': {
      const value = row[expression.field] ?? null;
      return typeof value === 'number' ? exactDigits(value) : value;
    }
    case 'where':
      return evaluate(expression.filter, row, entity) ? valueOf(expression.item, row, entity) : null;
    case 'round': {
      const value = valueOf(expression.item, row, entity) as string | null;
      return value && round(value, expression.places);
    }
    case 'count':
      return String(reached(expression, row, entity)[0].length);
    case 'follow':
    case 'sum':
    case 'min':
    case 'max': {
      const { kind, item, gives } = expression;
      const [rows, target] = reached(expression, row, entity);
      const values = rows.map((each) => valueOf(item, each, target)).filter((value) => value !== null);
      if (kind === 'sum') return (values as string[]).reduce(ARITHMETIC.add, '0');
      const type = fieldTypes[gives];
      const isBetter = (a: unknown, b: unknown) => type.compare(a, b) * (kind === 'max' ? 1 : -1) > 0;
      return values.reduce<unknown>((best, next) => (isBetter(next, best) ? next : best), values[0] ?? null);
    }
    default: {
      const { kind, items } = expression;
      const values = items.map((item) => valueOf(item, row, entity)) as (string | null)[];
      if (kind === 'coalesce') return values.find((value) => value !== null) ?? null;
      if (kind === 'concat') return values.join('') || null;
      return values.reduce((a, b) => a && b && ARITHMETIC[kind](a, b));
    }
  }
}

/** A formula field's value, as SQL would give it. The row has the values of the other formulas, and the related rows. */
export function calculate({ formula, entity, storedAs }: FieldInfo, row: Values): unknown {
  const value = formula ? valueOf(formula.expression, row, entity) : null;
  return value !== null && isBounded(storedAs) ? fit(value as string, storedAs) : value;
}
