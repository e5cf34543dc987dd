import { EntityError, quote, type ErrorDetails } from '../query/EntityError.js';
import { isEmpty } from '../query/isEmpty.js';
import { isRecord } from '../query/isRecord.js';
import type { RowPath } from '../query/nestedErrors.js';
import type { Values } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import type { ToMany } from './relations.js';

/** Whether a nested row only names a stored one. */
export const isPointer = (input: Values): boolean =>
  !isEmpty(input.id) &&
  Object.entries(input).every(
    ([name, value]) => name === 'id' || value === undefined || (name === '_delete' && !value),
  );

export const isRemoval = (input: Values): boolean => input._delete === true;

export const misplacedDelete = ({ name }: EntityInfo): string =>
  `"_delete" belongs in a row that is nested under a @hasMany, a @hasOne or a @manyToMany. To delete this ${name}, use delete.`;

/** An existing table may have several rows for a `@hasOne`. Which of them a write means is not guessed. */
export const severalChildren = (
  { entity, name, target }: ToMany,
  index: number,
  path: RowPath,
): EntityError =>
  new EntityError(
    'CONFLICT',
    `This ${entity.label} has several records of "${target.label}" where one is expected. Name the one to change by its id.`,
    { index, rowPath: [...path, name] },
  );

/** The rows that an input gives for a relation, checked for their form. A `@hasOne` gives a list of one or none. */
export function nestedRowsOf(
  { entity, name, target, isList }: ToMany,
  value: unknown,
  { index, rowPath = [] }: Pick<ErrorDetails, 'index' | 'rowPath'>,
): Values[] {
  const rows = value === null ? [] : isList ? value : [value];
  const malformed = (message: string, at?: number) =>
    new EntityError('BAD_QUERY', `${entity.name}.${name} ${message}`, {
      index,
      rowPath: at === undefined ? rowPath : [...rowPath, name, ...(isList ? [at] : [])],
    });
  if (!Array.isArray(rows) || !rows.every(isRecord))
    throw malformed(isList ? 'takes a list of rows.' : 'takes one row.');

  const idOf = ({ id }: Values) => target.idField.coerce(id) ?? id;
  const removed = new Set(rows.filter(isRemoval).map(idOf));
  for (const [at, row] of rows.entries()) {
    if (typeof (row._delete ?? false) !== 'boolean')
      throw malformed(`takes true or false for "_delete", not ${quote(row._delete)}.`, at);
    if (isRemoval(row) && isEmpty(row.id)) throw malformed('needs the id of a row to delete.', at);
    if (!isRemoval(row) && !isEmpty(row.id) && removed.has(idOf(row)))
      throw malformed(`is told both to keep and to delete ${quote(row.id)}.`, at);
  }
  return rows;
}
