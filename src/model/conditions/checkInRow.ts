import type { Problem } from '../../query/EntityError.js';
import type { Values } from '../Backend.js';
import type { FieldInfo } from '../FieldInfo.js';
import { checkType, checkValue } from '../validateField.js';
import { Lookup } from './Lookup.js';
import { whenOf } from './whenOf.js';

/** Checks a field of a plain row, with no server at hand. Its validators count only if the row shows that it applies. */
export function checkInRow(field: FieldInfo, row: Values): Problem[] {
  const { entity, name } = field;
  const when = whenOf(field);
  if (!when) return checkValue(field, row[name]);
  const lookup = new Lookup({ batchSize: 1, find: () => Promise.resolve(undefined) });
  const known = lookup.rowOf(entity, (other) => {
    const input = entity.findField(other);
    return row[other] === undefined || input?.isFormula ? undefined : input?.coerce(row[other]);
  });
  return (lookup.test(entity, known, when) ? checkValue : checkType)(field, row[name]);
}
