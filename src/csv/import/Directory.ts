import type { DataRow, Id } from '../../model/Backend.js';
import { displayNameOf, hasDefaultName } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { labelOf } from '../../model/labelOf.js';
import { ALL, type Filter } from '../../query/filter.js';
import { foldCase } from '../../query/text.js';
import { composeAccents } from '../columns/plainText.js';
import type { ImportJob, PlannedRow } from './ImportJob.js';
import { labelsInFile } from './labelsInFile.js';
import { matchFilter, matchKey } from './matchKey.js';

/** A stored record by its id, or a new row of the file. */
export type Referent = Id | PlannedRow;

interface Entry {
  referent: Referent;
  label: string;
}

const tidy = (label: string) => composeAccents(label).trim().replace(/\s+/g, ' ');

export const isSameLabel = (a: string, b: string): boolean =>
  a === b || foldCase(tidy(a)) === foldCase(tidy(b));

/** Up to this many labels are asked for by name. For more, reading the table once is quicker. */
const MOST_LABELS_ASKED = 100;

function labelFilter(entity: EntityInfo, labels: readonly string[]): Filter | undefined {
  const [field, second] = labelOf(entity).fields;
  const isFew = labels.length <= MOST_LABELS_ASKED && labels.every(({ length }) => length < 500);
  if (!hasDefaultName(entity) || !isFew || second || field?.comparesAs !== 'text' || field.isSystem)
    return undefined;
  return { kind: 'in', field: field.name, values: [...labels], ignoreCase: true };
}

/** The records of one entity that a file's cells may mean, by key and by label. */
export class Directory {
  private readonly byKey = new Map<string | undefined, Entry[]>();
  private readonly byLabel = new Map<string, Entry[]>();

  constructor(
    private readonly job: ImportJob,
    private readonly entity: EntityInfo,
  ) {}

  /** Loads what the cells name. Rows of the file itself come first, where they are of this entity. */
  async load(keys: ReadonlySet<unknown>, labels: ReadonlySet<string>): Promise<void> {
    const { job, entity } = this;
    for (const label of labels) this.byLabel.set(foldCase(tidy(label)), []);
    const possibleKeys = [...keys, ...labels].filter((key) => matchKey(entity.idField, key) !== undefined);
    for (const key of possibleKeys) this.byKey.set(matchKey(entity.idField, key), []);
    if (entity === job.entity) {
      const own = await labelsInFile(job, (label) => foldCase(tidy(label)));
      await job.pacer.each(own, ([row, label]) =>
        this.add({ ...row.stored, ...row.values }.id, { referent: row.id ?? row, label }),
      );
    }
    const visit = (filter: Filter) =>
      job.visit(entity, filter, labelOf(entity).selection, (row: DataRow) =>
        this.add(row.id, { referent: row.id, label: displayNameOf(entity, row) }),
      );
    for (const batch of job.batchesOf(possibleKeys)) await visit(matchFilter(entity.idField, batch));
    if (labels.size === 0) return;
    const filter = labelFilter(entity, [...labels]);
    if (filter) await visit(filter);
    // A stored name may differ in its spaces or accents, or be made from the key, which only its label shows.
    if (!filter || [...labels].some((label) => this.named(label).length === 0)) await visit(ALL);
  }

  /** What has this key: a row of the file as it will be and as it is, or a stored record. */
  withKey(key: unknown): readonly Entry[] {
    return this.byKey.get(matchKey(this.entity.idField, key)) ?? [];
  }

  /** All that a cell can mean, as a key or a label. The exact spelling of a label wins over other letter cases. */
  named(text: string): Referent[] {
    const alike = this.byLabel.get(foldCase(tidy(text))) ?? [];
    const exact = alike.filter(({ label }) => tidy(label) === tidy(text));
    const entries = [...this.withKey(text).slice(0, 1), ...(exact.length > 0 ? exact : alike)];
    return [...new Set(entries.map(({ referent }) => referent))];
  }

  private add(id: unknown, entry: Entry): void {
    this.byLabel.get(foldCase(tidy(entry.label)))?.push(entry);
    this.byKey.get(matchKey(this.entity.idField, id))?.push(entry);
  }
}
