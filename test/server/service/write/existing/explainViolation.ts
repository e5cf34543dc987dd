import { sql } from 'kysely';
import type { FieldInfo } from '../../../../../src/model/FieldInfo.js';
import { problem } from '../../../../../src/model/problems.js';
import { validationError } from '../../../../../src/model/validationError.js';
import { EntityError, type Problem } from '../../../../../src/query/EntityError.js';
import { nestedError } from '../../../../../src/query/nestedErrors.js';
import type { CatalogConstraint } from '../../../db/catalog/Catalog.js';
import type { Connection } from '../../../db/Database.js';
import type { Violation } from '../../../db/existing/ExistingTables.js';
import { qualified, type BoundTable } from '../../../storage/BoundTable.js';
import type { Draft } from '../Draft.js';
import { placeOf, refusal, type Place } from '../refusals.js';

const writes = (draft: Draft, { name }: FieldInfo) => !draft.stored || draft.changedFields.includes(name);

/** The fields in some columns that the caller can see. Where the key is also a field, it is that field. */
export function fieldsIn(table: BoundTable, columns: readonly string[], draft?: Draft): FieldInfo[] {
  return columns.flatMap((column) => {
    const field = table.entity.storedFields.findLast(
      ({ name }) => table.findColumn(name)?.facts?.name === column,
    );
    return field && !draft?.stored?.hidden.includes(field.name) ? field : [];
  });
}

/** SQLite does not say which foreign key it means, so each is looked up. */
async function brokenReferences(connection: Connection, table: BoundTable, draft: Draft): Promise<string[]> {
  const broken: string[] = [];
  for (const { kind, columns, target } of table.existing?.facts.constraints ?? []) {
    const fields = fieldsIn(table, columns);
    const values = fields.map(({ name }) => table.column(name).encode(draft.after[name]));
    const isKnown = fields.length === columns.length && !values.includes(null);
    if (kind !== 'reference' || !target || !isKnown || !fields.some((field) => writes(draft, field)))
      continue;
    const conditions = target.columns.map((column, at) => sql`${sql.id(column)} = ${values[at]}`);
    const found = await connection.query(
      sql`select 1 from ${sql.raw(qualified(target))} where ${sql.join(conditions, sql` and `)}`,
    );
    if (found.length === 0) broken.push(...columns);
  }
  return broken;
}

/** A message that names no column quotes the value, as in `invalid input syntax for type inet: "x"`. */
function unreadableColumns(table: BoundTable, draft: Draft, message: string): string[] {
  const suspects = table.entity.storedFields.flatMap((field) => {
    const { facts, kind } = table.findColumn(field.name) ?? {};
    const value = draft.after[field.name] ?? null;
    const isConverted =
      facts && (facts.isArray || facts.family !== kind || kind === 'json' || kind === 'float');
    return isConverted && value !== null && writes(draft, field) ? { facts, value } : [];
  });
  const named = suspects.filter(({ value }) =>
    [value].flat().some((item) => typeof item === 'string' && message.includes(`"${item}"`)),
  );
  const unparsed = suspects.filter(({ facts }) => facts.isArray || facts.family === 'other');
  return ([named, unparsed].find(({ length }) => length > 0) ?? suspects).map(({ facts }) => facts.name);
}

async function columnsOf(
  connection: Connection,
  table: BoundTable,
  violation: Violation,
  draft: Draft,
): Promise<readonly string[]> {
  const { name, constraints = [], partitionedBy = [] } = table.existing?.facts ?? {};
  // A trigger may have broken a rule of another table.
  if (violation.table !== undefined && violation.table !== name && partitionedBy.length === 0) return [];
  if (violation.columns) return violation.columns;
  if (violation.kind === 'partition') return partitionedBy;
  if (violation.kind === 'value') return unreadableColumns(table, draft, violation.message);
  if (violation.kind === 'reference' && violation.constraint === undefined)
    return brokenReferences(connection, table, draft);
  const isNamed = (constraint: CatalogConstraint) => constraint.name === violation.constraint;
  return constraints.filter(isNamed).flatMap(({ columns }) => columns);
}

function problemOf(
  table: BoundTable,
  violation: Violation,
  field: FieldInfo,
  all: readonly FieldInfo[],
): Problem {
  switch (violation.kind) {
    case 'required':
      return problem('problem.required');
    case 'unique':
      return all.length > 1
        ? problem('problem.uniqueTogether', { fields: all.map(({ label }) => label).join(', ') })
        : problem('problem.unique');
    case 'reference':
      return problem('problem.reference');
    case 'partition':
      return problem('problem.noPartition');
    case 'value':
      return problem('problem.columnType', { type: table.column(field.name).facts?.declaredType ?? '' });
    case 'check':
      return problem('problem.constraint', { name: violation.constraint ?? '' });
    default:
      return { message: violation.message };
  }
}

/** For a refusal that belongs to no field. Only a trigger's words are passed on, as other messages may quote stored values. */
export function generalRefusal(
  { kind, message, constraint, columns }: Violation,
  place?: Place | number,
): EntityError {
  if (kind === 'trigger') return new EntityError('VALIDATION', message, placeOf(place));
  if (kind === 'forbidden') return refusal('FORBIDDEN', 'problem.notStored', {}, place);
  if (kind === 'required' && columns?.[0])
    return refusal('VALIDATION', 'problem.columnRequired', { name: columns[0] }, place);
  if (kind === 'value') return refusal('VALIDATION', 'problem.notStored', {}, place);
  if (kind === 'partition') return refusal('VALIDATION', 'problem.noPartition', {}, place);
  return refusal(
    'VALIDATION',
    'problem.constraint',
    { name: constraint ?? columns?.join(', ') ?? kind },
    place,
  );
}

/** The database's refusal of one row, beside the fields that it is about. */
export async function explainViolation(
  connection: Connection,
  table: BoundTable,
  violation: Violation,
  draft: Draft,
): Promise<EntityError> {
  const fields = [...new Set(fieldsIn(table, await columnsOf(connection, table, violation, draft), draft))];
  // A domain's check has one name for all of its columns, of which only those that are written can be at fault.
  const written = fields.filter((field) => writes(draft, field) && !draft.defaulted.has(field.name));
  for (const field of written.length > 0 ? written : fields)
    draft.complain(field.name, [problemOf(table, violation, field, fields)]);
  return draft.error ?? generalRefusal(violation, draft);
}

/** Like `explainViolation`, for a refusal at the commit. */
export function explainLateViolation(
  table: BoundTable,
  violation: Violation,
  place: Place | number | undefined,
): EntityError {
  const named = table.existing?.facts.constraints.find(({ name }) => name === violation.constraint);
  const fields = fieldsIn(table, violation.columns ?? named?.columns ?? []);
  const problems = fields.map((field): [string, Problem[]] => [
    field.name,
    [problemOf(table, violation, field, fields)],
  ]);
  if (fields.length === 0) return generalRefusal(violation, place);
  const { index, rowPath = [] } = placeOf(place);
  return nestedError(validationError(table.entity, Object.fromEntries(problems)), rowPath, index);
}
