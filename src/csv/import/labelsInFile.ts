import type { DataRow, Selection } from '../../model/Backend.js';
import { displayNameOf } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { labelOf } from '../../model/labelOf.js';
import { mergeSelections } from '../../model/mergeSelections.js';
import type { BelongsTo } from '../../model/relations.js';
import { ALL } from '../../query/filter.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { ImportJob, PlannedRow } from './ImportJob.js';
import { matchFilter, matchKey } from './matchKey.js';

/** A related row as a label needs it. */
type Image = (selection: Selection) => DataRow;

/** As many as the levels that a label may have. */
const MOST_ROUNDS = 9;

function referencesIn(entity: EntityInfo, { relations = {} }: Selection): [BelongsTo, Selection][] {
  return Object.entries(relations).flatMap(([name, inner]): [BelongsTo, Selection][] => {
    const relation = entity.relation(name);
    return relation.kind === 'belongsTo' ? [[relation, inner]] : [];
  });
}

/** What a label needs of a row, whether as its own or as one that it leads to in the same entity. */
const inAnyRole = (entity: EntityInfo, selection: Selection): Selection =>
  referencesIn(entity, selection)
    .filter(([{ target }]) => target === entity)
    .reduce((all, [, inner]) => mergeSelections(all, inAnyRole(entity, inner)), selection);

/**
 * The label that each row of the file will have. It may be made of the rows that it refers to, and these may be in
 * the file too, named by their own labels. `fold` gives the same text for labels that match.
 */
export async function labelsInFile(
  job: ImportJob,
  fold: (label: string) => string,
): Promise<[PlannedRow, string][]> {
  const { entity, rows, pacer } = job;
  const { selection } = labelOf(entity);
  const needed = inAnyRole(entity, selection);
  const byKey = new Map<BelongsTo, Map<string | undefined, Image>>();
  const byLabel = new Map<string, Image | undefined>();

  function imageOf(row: PlannedRow, select: Selection): DataRow {
    const image = { ...row.stored, ...row.values } as DataRow;
    for (const [reference, inner] of referencesIn(entity, select)) {
      const { name, field } = reference;
      if (!(field.name in row.values)) continue;
      const [need, key, label] = [row.needs?.[field.name], row.values[field.name], row.labels?.[name]];
      const found = isEmpty(key)
        ? label && byLabel.get(fold(label))
        : byKey.get(reference)?.get(matchKey(field, key));
      image[name] = need ? imageOf(need, inner) : found ? found(inner) : null;
    }
    return image;
  }

  for (const [reference, inner] of referencesIn(entity, needed)) {
    const { name, field, target } = reference;
    const found = new Map<string | undefined, Image>();
    byKey.set(reference, found);
    const keys = new Set(rows.map(({ values }) => values[field.name]).filter((key) => !isEmpty(key)));
    for (const batch of job.batchesOf([...keys])) {
      await job.visit(target, matchFilter(target.idField, batch), inner, (stored) =>
        found.set(matchKey(field, stored.id), () => stored),
      );
    }
    if (target !== entity) continue;
    await pacer.each(rows, (row) => {
      found.set(matchKey(field, row.id ?? row.values.id), (select) => imageOf(row, select));
      const label = row.labels?.[name];
      if (label && isEmpty(row.values[field.name])) byLabel.set(fold(label), undefined);
    });
  }

  /** Whether the label is one that a cell asks for, and had not been found. */
  const offer = (label: string, image: Image) => {
    const key = fold(label);
    return byLabel.has(key) && !byLabel.get(key) && Boolean(byLabel.set(key, image));
  };
  if (byLabel.size > 0)
    await job.visit(entity, ALL, needed, (stored) => offer(displayNameOf(entity, stored), () => stored));
  const waits = ({ labels = {} }: PlannedRow) =>
    Object.values(labels).some((label) => byLabel.has(fold(label)) && !byLabel.get(fold(label)));

  // Each round finds the parents of one more level.
  for (let round = 0, hasFound = byLabel.size > 0; hasFound && round < MOST_ROUNDS; round++) {
    hasFound = false;
    await pacer.each(rows, (row) => {
      if (waits(row)) return;
      if (offer(displayNameOf(entity, imageOf(row, selection)), (select) => imageOf(row, select)))
        hasFound = true;
    });
  }
  return pacer.map(rows, (row) => [row, displayNameOf(entity, imageOf(row, selection))]);
}
