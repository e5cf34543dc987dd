import { isEnumType } from 'graphql';
import type { Column } from '../data/postgraphile/Table.js';
import type { FieldTypeName } from '../model/fieldTypes/index.js';
import { enumOptions } from './enumOptions.js';
import type { AttributePlan } from './plan.js';
import { looksLong, TYPE_OF_SCALAR } from './scalars.js';

/** PostGraphile's scalar for each type that `probeTypes` finds. */
const SCALAR_OF_TYPE: Readonly<Record<string, string>> = {
  integer: 'Int',
  bigint: 'BigInt',
  numeric: 'BigFloat',
  float: 'Float',
  boolean: 'Boolean',
  text: 'String',
  date: 'Date',
  time: 'Time',
  timestamp: 'Datetime',
  uuid: 'UUID',
  json: 'JSON',
};

/** The scalar that a column would have if it were no domain. `probed` is its type in PostgreSQL, where that is known. */
export const baseScalarOf = (column: Column, probed: string | undefined): string =>
  probed ? (SCALAR_OF_TYPE[probed] ?? 'String') : column.scalar;

type TypePlan = Pick<AttributePlan, 'type' | 'options' | 'isWhole' | 'isOpaque' | 'isFilledByDatabase'>;

/** A column's field type, or undefined where none suits it. `note` is given what a person should know of the choice. */
export function planColumn(
  column: Column,
  probed: string | undefined,
  note: (text: string) => void,
): TypePlan | undefined {
  const { type, isList, isRequired, isDomain, name } = column;
  if (isList) return { type: 'json' };
  const options = isEnumType(type) ? enumOptions(type) : undefined;
  if (options) return { type: 'enum', options };
  if ((probed === 'bytea' || probed === 'tsvector') && !isRequired) {
    note(`is left out: no field type holds ${probed}`);
    return undefined;
  }
  if (probed === 'tsvector') {
    note('is hidden, and empty in a new row: it is a tsvector, which a trigger has to fill');
    return { type: 'text', isOpaque: true, isFilledByDatabase: true };
  }
  if (probed && !SCALAR_OF_TYPE[probed]) {
    note(`is plain text, as no field type matches ${probed}`);
    return { type: probed === 'xml' ? 'text' : 'string', isOpaque: true };
  }
  const scalar = baseScalarOf(column, probed);
  if (scalar === 'BigInt') return { type: 'decimal', isWhole: true };
  const known: FieldTypeName | undefined = TYPE_OF_SCALAR[scalar.toLowerCase()];
  // A domain may be called anything, `Short` or `Guid` too.
  const isUnknownDomain = isDomain && !probed && scalar === type.name;
  if (isUnknownDomain)
    note(`is plain text, as the schema does not say what the domain ${scalar} is over. Set its type`);
  else if (!known) note(`is plain text, as no field type matches ${scalar}`);
  if (isUnknownDomain || !known) return { type: 'string', isOpaque: true };
  return known === 'string'
    ? { type: looksLong(name) ? 'text' : known, isOpaque: column.isOpaque && !isDomain }
    : { type: known };
}
