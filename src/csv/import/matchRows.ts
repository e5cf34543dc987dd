import type { Selection, Values } from '../../model/Backend.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { labelOf } from '../../model/labelOf.js';
import { uniqueKeysOf } from '../../model/uniqueKeysOf.js';
import { and, isNull, NONE, or } from '../../query/filter.js';
import { sheetProblem } from '../sheetMessages.js';
import type { ImportJob, PlannedRow } from './ImportJob.js';
import { matchFilter, matchKey } from './matchKey.js';

/** What the file gives, to compare with. Rows that refer to each other also need their labels. */
function selectionFor({ entity }: ImportJob, given: ReadonlySet<string>): Selection {
  const fields = entity.fields.filter(({ name, isWriteOnly }) => given.has(name) && !isWriteOnly);
  const label = fields.some(({ reference }) => reference?.target === entity) ? labelOf(entity).selection : {};
  return { ...label, fields: [...new Set([...fields.map(({ name }) => name), ...(label.fields ?? [])])] };
}

/** Finds the stored record of each row, and refuses a second row for the same one. */
export async function matchRows(
  job: ImportJob,
  by: readonly FieldInfo[],
  given: ReadonlySet<string>,
  onProgress: (share: number) => void,
): Promise<void> {
  if (by.length === 0) return;
  // In the fields that a value is unique within, empty matches empty.
  const mayBeEmpty = uniqueKeysOf(job.entity).flatMap(({ field, within }) =>
    by.includes(field) ? within : [],
  );
  const isEmptyIn = (values: Values, field: FieldInfo) =>
    values[field.name] === null && mayBeEmpty.includes(field);
  const keyOf = (values: Values) => {
    const parts = by.map((field) => (isEmptyIn(values, field) ? '\0' : matchKey(field, values[field.name])));
    return parts.includes(undefined) ? undefined : parts.join('\0');
  };
  const byKey = new Map<string | undefined, PlannedRow>();
  await job.pacer.each(job.rows, (row) => {
    const key = keyOf(row.values);
    const first = byKey.get(key);
    if (first) job.refuse(row, sheetProblem('sheet.duplicate', { line: first.line }), by[0]?.name);
    else if (key !== undefined) byKey.set(key, row);
  });

  const select = selectionFor(job, given);
  let done = 0;
  for (const batch of job.batchesOf([...byKey.values()])) {
    const filter = and(
      ...by.map((field) =>
        or(
          matchFilter(
            field,
            batch.map(({ values }) => values[field.name]),
          ),
          batch.some(({ values }) => isEmptyIn(values, field)) ? isNull(field.name) : NONE,
        ),
      ),
    );
    await job.visit(job.entity, filter, select, (stored) => {
      const row = byKey.get(keyOf(stored));
      if (!row || row.id === stored.id) return;
      if (!row.stored) Object.assign(row, { stored, id: stored.id });
      else if (!row.isBad) job.refuse(row, sheetProblem('sheet.manyMatches'), by[0]?.name);
    });
    onProgress((done += batch.length) / byKey.size);
  }
}
