import type { BelongsTo } from '../../model/relations.js';
import { quote } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import { sheetProblem } from '../sheetMessages.js';
import { Directory, isSameLabel, type Referent } from './Directory.js';
import type { ImportJob, PlannedRow } from './ImportJob.js';
import type { OpenChoice } from './narrowChoices.js';

/**
 * Turns what each row says of one reference, a key, a label or both, into a key or a need for another row. It gives
 * the cells that the reference's `where` has to decide.
 */
export async function resolveReference(job: ImportJob, reference: BelongsTo): Promise<OpenChoice[]> {
  const { name, field, target } = reference;
  const open: OpenChoice[] = [];
  const keys = new Set<unknown>();
  const labels = new Set<string>();
  await job.pacer.each(job.rows, (row) => {
    const [key, label] = [row.values[field.name], row.labels?.[name]];
    // A key alone for another entity needs no look-up, as the write checks it.
    if (!isEmpty(key) && (label !== undefined || target === job.entity)) keys.add(key);
    else if (label !== undefined) labels.add(label);
  });
  if (keys.size + labels.size === 0) return open;
  const directory = new Directory(job, target);
  await directory.load(keys, labels);
  const meanings = new Map(await job.pacer.map(labels, (label) => [label, directory.named(label)] as const));

  function link(row: PlannedRow, referent: Referent): void {
    if (typeof referent === 'object') (row.needs ??= {})[field.name] = referent;
    row.values[field.name] = typeof referent === 'object' ? undefined : referent;
  }

  function byKey(row: PlannedRow, key: unknown, label: string | undefined): void {
    const entries = directory.withKey(key);
    const [entry] = entries;
    if (!entry) return;
    // Someone who edits the label of an export and overlooks the key beside it must not be ignored.
    if (label === undefined || entries.some((other) => isSameLabel(other.label, label)))
      return link(row, entry.referent);
    const params = { id: String(key), label: quote(entry.label), value: quote(label) };
    job.refuse(row, sheetProblem('sheet.labelDiffers', params), name);
  }

  function byLabel(row: PlannedRow, label: string): void {
    const referents = meanings.get(label) ?? [];
    if (referents.length < 2 || !reference.options.where) return choose(row, label, referents);
    row.values[field.name] = undefined;
    open.push({ reference, row, referents, decide: (left) => choose(row, label, left) });
  }

  function choose(row: PlannedRow, label: string, [referent, another]: readonly Referent[]): void {
    if (referent !== undefined && another === undefined) return link(row, referent);
    const params = { entity: target.label, value: quote(label), column: field.name };
    delete row.values[field.name];
    job.refuse(
      row,
      sheetProblem(referent === undefined ? 'sheet.noSuchRecord' : 'sheet.ambiguousRecord', params),
      name,
    );
  }

  await job.pacer.each(job.rows, (row) => {
    const [key, label] = [row.values[field.name], row.labels?.[name]];
    if (!isEmpty(key)) byKey(row, key, label);
    else if (label !== undefined) byLabel(row, label);
  });
  return open;
}
