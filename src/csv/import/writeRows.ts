import type { Values } from '../../model/Backend.js';
import { checkInRow } from '../../model/conditions/checkInRow.js';
import { stateOf } from '../../model/ModelState.js';
import { EntityError } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import { sheetProblem } from '../sheetMessages.js';
import { changesOf } from './changesOf.js';
import type { ImportJob, PlannedRow } from './ImportJob.js';
import { wavesOf } from './wavesOf.js';

type Write = [row: PlannedRow, input: Values];

function report(job: ImportJob, row: PlannedRow, { problems, message, reason }: EntityError): void {
  const fields = Object.entries(problems);
  // The refusal of a field that may not be set names it by its label.
  const locked = job.entity.fields.find(({ label }) => label === reason?.params?.field);
  if (fields.length === 0) job.refuse(row, { ...reason, message }, locked?.name);
  for (const [field, list] of fields) for (const problem of list) job.refuse(row, problem, field);
}

/** The keys of the rows that a row needs, as far as they exist by now. A bad one spoils the row. */
function linksOf(job: ImportJob, row: PlannedRow): Values {
  const links: Values = {};
  for (const [field, need] of Object.entries(row.needs ?? {})) {
    if (need.isBad && need !== row)
      job.refuse(row, sheetProblem('sheet.dependsOnBad', { line: need.line }), field);
    else if (need.id !== undefined) links[field] = need.id;
    else if (need === row && !isEmpty(row.values.id)) links[field] = row.values.id;
  }
  return links;
}

/** A row that is already bad is not sent, but its author should hear of all its problems at once. */
function checkRest(job: ImportJob, row: PlannedRow, defaults: Values): void {
  const changes = changesOf(job.entity, row);
  for (const field of job.entity.fields) {
    const { name, reference, isSystem } = field;
    const staysEmpty = !row.stored && row.values[name] === null && isEmpty(defaults[name]);
    if (isSystem || !(staysEmpty || (name in changes && !reference))) continue;
    for (const problem of checkInRow(field, { ...(row.stored ?? defaults), ...changes }))
      job.refuse(row, problem, name);
  }
}

/** Sends the rows that differ from what is stored, each after the rows that it refers to. */
export async function writeRows(job: ImportJob, onProgress: (share: number) => void): Promise<void> {
  let done = 0;
  async function send(action: 'create' | 'update', writes: readonly Write[]): Promise<void> {
    for (const batch of job.batchesOf(writes)) {
      await job.pacer.pause();
      const outcomes = await job.target.write(
        action,
        batch.map(([, input]) => input),
        batch.map(([{ line }]) => line),
      );
      batch.forEach(([row], at) => {
        const outcome = outcomes[at];
        if (outcome instanceof EntityError) return report(job, row, outcome);
        row.id ??= outcome;
        row.outcome ??= action === 'create' ? 'created' : 'updated';
      });
      onProgress(Math.min((done += batch.length) / job.rows.length, 1));
    }
  }

  // Only a bad row needs them, and making an instance uses up a default such as a counter.
  let defaults: Values | undefined;
  const inCircles: PlannedRow[] = [];
  for (const wave of await wavesOf(job.rows, job.pacer)) {
    const [updates, keyed, unkeyed]: [Write[], Write[], Write[]] = [[], [], []];
    await job.pacer.each(wave, (row) => {
      const links = linksOf(job, row);
      if (row.isBad)
        return checkRest(job, row, (defaults ??= stateOf(new job.entity.modelClass()).snapshot()));
      if (Object.keys(links).length < Object.keys(row.needs ?? {}).length) inCircles.push(row);
      const input = { ...changesOf(job.entity, row), ...links };
      if (!row.stored) ('id' in input ? keyed : unkeyed).push([row, input]);
      else if (Object.keys(input).length > 0) updates.push([row, { ...input, id: row.id }]);
    });
    // An update may free a unique value for a new row, and a generated key must not take one that the file gives.
    await send('update', updates);
    await send('create', keyed);
    await send('create', unkeyed);
  }
  const closing = inCircles
    .filter(({ isBad }) => !isBad)
    .map((row): Write => [row, { ...linksOf(job, row), id: row.id }]);
  await send(
    'update',
    closing.filter(([row]) => !row.isBad),
  );
}
