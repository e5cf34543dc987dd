import { v4 } from 'uuid';
import type { Values } from '../../model/Backend.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { isUnsafeNumber } from '../../model/fieldTypes/digits.js';
import { problem, type ProblemKey } from '../../model/problems.js';
import { STAMPS } from '../../model/reservedNames.js';
import { validationError } from '../../model/validationError.js';
import { isRounded } from '../../query/roundedNumbers.js';
import { toColumn } from './columnValues.js';
import type { Mapping } from './Mapping.js';
import type { Action, Column } from './Table.js';

const holdsUnsafeNumber = (value: unknown): boolean =>
  typeof value === 'object' && value !== null
    ? Object.values(value).some(holdsUnsafeNumber)
    : isUnsafeNumber(value);

/** Why a value would not be stored as it is. */
function findLoss(column: Column, field: FieldInfo, value: unknown): ProblemKey | undefined {
  // PostGraphile rounds the long numbers in JSON that it reads, so an edit would store them rounded.
  if (field.storedAs === 'json' && holdsUnsafeNumber(value)) return 'problem.quoteNumber';
  const isRoundedFloat =
    column.scalar === 'Float' && field.type.isDigits && typeof value === 'string' && isRounded(value);
  return isRoundedFloat ? 'problem.digits' : undefined;
}

/** Sets what an application's ORM would: its time stamps, and a key that the database has no default for. */
function fillIn({ entity, table, key }: Mapping, action: Action, values: Values): void {
  const now = new Date().toISOString();
  for (const { name, attribute, stamp, isRequired, isNullable } of table.columns) {
    if (!stamp || STAMPS.includes(attribute) || values[name] !== undefined) continue;
    const field = entity.findField(attribute);
    // One that is NOT NULL with a default is the database's business, and one on the form is the user's.
    const isOurs = isRequired ? !field?.constraints.required : isNullable && field?.crud?.isReadonly === true;
    if (isOurs && (action === 'create' || stamp === 'modified')) values[name] = now;
  }
  const [first] = key;
  const isGiven = entity.options.isKeyGiven ?? entity.options.key === 'text';
  if (action !== 'create' || isGiven || key.length > 1 || !first?.isRequired) return;
  const canBeRandom = first.scalar === 'String' || entity.idField.storedAs === 'uuid';
  if (canBeRandom && !entity.fields.some((field) => !field.isSystem && field.name === first.attribute))
    values[first.name] ??= v4();
}

/** A row as the columns of a create or a patch. */
export function valuesOf(mapping: Mapping, action: Action, row: Values, index: number): Values {
  const { entity } = mapping;
  const values: Values = {};
  for (const field of entity.fields) {
    const { name } = field;
    if (row[name] === undefined || STAMPS.includes(name)) continue;
    if (name === 'id' && (action !== 'create' || mapping.key.length > 1)) continue;
    for (const column of mapping.columnsOf(name)) {
      const loss = findLoss(column, field, row[name]);
      if (loss) throw validationError(entity, { [name]: [problem(loss)] }, index);
      values[column.name] = toColumn(column, row[name], field);
    }
  }
  if (action === 'create' || Object.keys(values).length > 0) fillIn(mapping, action, values);
  return values;
}
