import { humanise } from '../../model/naming.js';
import { problem, type ProblemKey } from '../../model/problems.js';
import { validationError } from '../../model/validationError.js';
import { EntityError, hasCode } from '../../query/EntityError.js';
import type { Mapping } from './Mapping.js';
import { plainName } from './plainName.js';

const FIELD_PROBLEMS: [RegExp, ProblemKey][] = [
  [/^null value in column "(.+?)"/, 'problem.required'],
  [/^Variable .* Field "(\w+)" of required type \S+ was not provided\.$/s, 'problem.required'],
  [/^duplicate key value violates unique constraint "(.+)"/, 'problem.unique'],
  [/^insert or update on table .+ violates foreign key constraint "(.+)"/, 'problem.reference'],
];

/** The fields behind a column's name, or a constraint's, which by default ends with its columns. */
function fieldsNamedBy(name: string, { entity, table, key }: Mapping): string[] {
  const stem = plainName(name.replace(/_f?key$/, ''));
  const groups = [...table.keys, ...table.columns.map((column) => [column])]
    .map((columns) => ({ columns, text: plainName(columns.map((column) => column.name).join('')) }))
    .filter(({ text }) => stem.endsWith(text))
    .toSorted((a, b) => b.text.length - a.text.length);
  const columns = name.endsWith('_pkey') ? key : (groups[0]?.columns ?? []);
  return columns.flatMap(
    (column) => entity.findField(column.attribute)?.name ?? (key.includes(column) ? 'id' : []),
  );
}

/** PostGraphile passes PostgreSQL's messages on without codes. This reads the English ones. */
export function refusalOf(error: unknown, mapping: Mapping, index?: number): unknown {
  if (!hasCode(error, 'INTERNAL')) return error;
  const { message } = error;
  const details = { index, cause: error.cause };
  if (/row-level security|^permission denied/.test(message))
    return new EntityError('FORBIDDEN', message, details);
  if (/^No values were (updated|deleted)/.test(message))
    return new EntityError('NOT_FOUND', `Not found: this ${mapping.entity.label} does not exist.`, details);

  const [, user] =
    /^update or delete on table .+ violates .*foreign key .+ on table "(.+)"/.exec(message) ?? [];
  if (user) {
    const text = `This record is still used by "${humanise(user)}". Change or delete those first.`;
    return new EntityError('CONFLICT', text, details);
  }
  for (const [pattern, key] of FIELD_PROBLEMS) {
    const [, name] = pattern.exec(message) ?? [];
    const fields = name ? fieldsNamedBy(name, mapping) : [];
    if (fields.length > 0)
      return validationError(
        mapping.entity,
        Object.fromEntries(fields.map((field) => [field, [problem(key)]])),
        index,
      );
  }
  // What else a write runs into is a constraint, a type or a trigger, whose message is the best there is.
  return index === undefined ? error : new EntityError('VALIDATION', message, details);
}
