import type { EntityInfo } from '../../model/EntityInfo.js';
import { STAMPS } from '../../model/reservedNames.js';
import { badQuery, quote } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import { Pacer } from '../Pacer.js';
import { ImportJob, type ImportTarget, type PlannedRow } from './ImportJob.js';
import type { ImportControl, ImportRequest, ImportResult, SheetRecord } from './ImportRequest.js';
import { matchRows } from './matchRows.js';
import { narrowChoices, type OpenChoice } from './narrowChoices.js';
import { resolveReference } from './resolveReference.js';
import { writeRows } from './writeRows.js';

export interface ImportRun extends Omit<ImportResult, 'isWritten'> {
  /** The lines of bad rows that were created all the same, as only a later link in a circle of references failed. */
  halfWritten: number[];
}

/** The share of the time that finding the stored rows takes, roughly. */
const MATCHING = 0.15;

function plan(
  entity: EntityInfo,
  { line, values, isBad = false }: SheetRecord,
  given: Set<string>,
): PlannedRow {
  const row: PlannedRow = { line, values: {}, isBad };
  for (const [name, value] of Object.entries(values)) {
    const relation = entity.findRelation(name);
    const field = relation?.kind === 'belongsTo' ? relation.field : entity.findField(name);
    if (!field) throw badQuery(`${entity.name} has no field ${quote(name)} to import.`);
    if (STAMPS.includes(name)) continue;
    given.add(field.name);
    if (relation && !isEmpty(value)) (row.labels ??= {})[name] = String(value as string);
    if (relation) row.values[field.name] ??= null;
    else row.values[name] = field.coerce(value) ?? value;
  }
  return row;
}

/** Matches, resolves and writes the rows that it can, and says why it could not the others. Undoing is the caller's job. */
export async function runImport(
  entity: EntityInfo,
  { records, matchBy }: ImportRequest,
  target: ImportTarget,
  { signal, onProgress }: ImportControl = {},
): Promise<ImportRun> {
  const job = new ImportJob(entity, target, new Pacer(signal));
  const given = new Set<string>();
  await job.pacer.each(records, (record) => job.rows.push(plan(entity, record, given)));

  // A link is matched by the records that it joins, and a row's label may depend on its stored record.
  const references = entity.fields.flatMap(({ name, reference }) => (given.has(name) && reference) || []);
  let open: OpenChoice[] = [];
  const resolve = async (some: typeof references) => {
    for (const reference of some) open = open.concat(await resolveReference(job, reference));
    open = await narrowChoices(job, open);
  };
  await resolve(references.filter(({ target }) => target !== entity));
  const by = matchBy.map((name) => entity.field(name));
  await matchRows(job, by, given, (share) => onProgress?.(share * MATCHING));
  await resolve(references.filter(({ target }) => target === entity));
  for (const choice of open) choice.decide(choice.referents);
  await writeRows(job, (share) => onProgress?.(MATCHING + share * (1 - MATCHING)));

  const counts = { created: 0, updated: 0, unchanged: 0, bad: 0 };
  for (const { isBad, outcome = 'unchanged' } of job.rows) counts[isBad ? 'bad' : outcome]++;
  return {
    ...counts,
    problems: job.problems.sort((a, b) => a.line - b.line),
    halfWritten: job.rows.filter(({ isBad, outcome }) => isBad && outcome).map(({ line }) => line),
  };
}
