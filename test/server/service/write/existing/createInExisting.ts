import type { Id } from '../../../../../src/model/Backend.js';
import { insertExisting } from '../../../sql/existingWriteSql.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import { VERSION } from '../../../storage/StorageMapping.js';
import type { Draft } from '../Draft.js';
import type { Mutation } from '../Mutation.js';
import { refuseAny } from '../refusals.js';
import { checkChosenIds } from '../userIds.js';
import { blameRows, Miscount } from './blameRows.js';
import { valuesOf, writableColumns } from './columnValues.js';
import { explainViolation } from './explainViolation.js';
import { readBack } from './readBack.js';

/** A foreign key may be checked after each row, so a row comes after those that it refers to. */
export function targetsFirst({ entity }: BoundTable, drafts: readonly Draft[]): readonly Draft[] {
  const references = entity.storedFields.filter(({ reference }) => reference?.target === entity);
  if (references.length === 0) return drafts;
  const byId = new Map(drafts.map((draft) => [draft.after.id ?? draft, draft]));
  const [begun, ordered] = [new Set<Draft>(), new Set<Draft>()];
  for (const pending = drafts.toReversed(); pending.length > 0;) {
    const draft = pending.pop() as Draft;
    if (begun.has(draft)) ordered.add(draft);
    else {
      begun.add(draft);
      const targets = references.flatMap(({ name }) => byId.get(draft.after[name] ?? '') ?? []);
      pending.push(draft, ...targets.filter((target) => !begun.has(target)));
    }
  }
  return [...ordered];
}

export async function createInExisting(
  mutation: Mutation,
  table: BoundTable,
  drafts: readonly Draft[],
): Promise<void> {
  const columns = writableColumns(table, [...table.entity.storedFields.map(({ name }) => name), VERSION]);
  const values = await valuesOf(mutation, table, drafts);
  for (const [{ defaulted }, row] of values) {
    for (const name of defaulted) row[name] = undefined;
    if (table.findColumn('owner')?.facts?.hasDefault) row.owner ??= undefined;
    if (table.findColumn(VERSION)?.facts?.hasDefault) row[VERSION] = undefined;
  }
  await blameRows(
    mutation,
    table,
    targetsFirst(table, drafts),
    async (connection, part) => {
      const ids = await insertExisting(
        connection,
        table,
        columns,
        part.map((draft) => values.get(draft) ?? {}),
      );
      const [only] = part;
      // A trigger that puts the row into a child table says that it has stored none.
      if (ids.length === 0 && part.length === 1 && only?.after.id !== null) ids.push(only?.after.id as Id);
      if (ids.length !== part.length) throw new Miscount(false);
      part.forEach((draft, at) => (draft.id = ids[at]));
    },
    (violation, draft) => explainViolation(mutation.transaction, table, violation, draft),
  );
  if (table.entity.isUser) {
    // A key that only the database could give is not known sooner.
    await checkChosenIds(
      mutation.scope,
      table.entity,
      drafts.filter(({ defaulted }) => defaulted.has('id')),
    );
    refuseAny(drafts.map(({ error }) => error));
  }
  await readBack(mutation, table, drafts);
}
