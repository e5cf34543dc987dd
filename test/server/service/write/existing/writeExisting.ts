import { sql } from 'kysely';
import type { Id, Values } from '../../../../../src/model/Backend.js';
import { ALL } from '../../../../../src/query/filter.js';
import type { Connection } from '../../../db/Database.js';
import { deleteExisting, insertExisting, updateExisting } from '../../../sql/existingWriteSql.js';
import type { BoundColumn } from '../../../storage/BoundColumn.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import { VERSION } from '../../../storage/StorageMapping.js';
import type { Draft } from '../Draft.js';
import type { Mutation, RowChange } from '../Mutation.js';
import { refusal, refuseAny } from '../refusals.js';
import { storedForms } from '../storage.js';
import { idsMatching } from '../storedRows.js';
import { checkChosenIds } from '../userIds.js';
import { blameRows, Miscount } from './blameRows.js';
import { explainViolation, generalRefusal } from './explainViolation.js';
import { readBack } from './readBack.js';

function writableColumns(table: BoundTable, names: readonly string[]): BoundColumn[] {
  const isSpokenFor = (name: string) => name === 'id' && table.mapping.keyFields.length > 0;
  return names
    .flatMap((name) => (isSpokenFor(name) ? [] : (table.findColumn(name) ?? [])))
    .filter(({ kind, facts }) => kind !== 'bytes' && !facts?.isGenerated);
}

/** A password is hashed once, however often its row is tried. */
async function valuesOf(
  { scope }: Mutation,
  table: BoundTable,
  drafts: readonly Draft[],
): Promise<Map<Draft, Values>> {
  const rows = await storedForms(scope, table.entity, drafts);
  const stamps = ['created', 'modified'].filter((name) => table.findColumn(name));
  const coarse = stamps.every((name) => table.column(name).form.hasWholeSeconds) ? stamps : [];
  return new Map(
    drafts.map((draft, at) => {
      const row = { ...rows[at] };
      for (const name of coarse) {
        const stamp = row[name];
        if (stamp instanceof Date && !(name in draft.given))
          row[name] = new Date(stamp.getTime() - stamp.getMilliseconds());
      }
      return [draft, row];
    }),
  );
}

/** A foreign key may be checked after each row, so a row comes after those that it refers to. */
function targetsFirst({ entity }: BoundTable, drafts: readonly Draft[]): readonly Draft[] {
  const references = entity.fields.filter(({ reference }) => reference?.target === entity);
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
  const columns = writableColumns(table, [...table.entity.fields.map(({ name }) => name), VERSION]);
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

/** A row whose key has changed takes its history and its files along. */
async function follow(connection: Connection, { entity }: BoundTable, from: Id, to: Id): Promise<void> {
  for (const own of ['_audit', '_files']) {
    await connection.query(
      sql`update ${sql.id(own)} set row_id = ${String(to)} where entity = ${entity.name} and row_id = ${String(from)}`,
    );
  }
}

export async function updateInExisting(
  mutation: Mutation,
  table: BoundTable,
  drafts: readonly Draft[],
): Promise<void> {
  const values = await valuesOf(mutation, table, drafts);
  const movesKey = ({ changedFields }: Draft) => table.key.some(({ name }) => changedFields.includes(name));
  // Only what a row changes is written to it. A value that went through a field could come back with less.
  const groups = new Map<Draft | string, Draft[]>();
  for (const draft of drafts) {
    const key = movesKey(draft) ? draft : draft.changedFields.toSorted().join();
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push(draft);
  }
  for (const group of groups.values()) {
    const columns = writableColumns(table, [...new Set(group[0]?.changedFields), 'modified', VERSION]);
    if (columns.length === 0) continue;
    await blameRows(
      mutation,
      table,
      group,
      async (connection, part) => {
        const ids = await updateExisting(
          connection,
          table,
          columns,
          part.map((draft) => values.get(draft) ?? {}),
        );
        const { size } = new Set(ids);
        if (ids.length !== part.length || size !== part.length)
          throw new Miscount(ids.length > Math.min(size, part.length));
        const [[draft], [id]] = [part, ids];
        if (!draft || id === undefined || !movesKey(draft)) return;
        await follow(connection, table, draft.id as Id, id);
        draft.id = id;
      },
      (violation, draft) => explainViolation(mutation.transaction, table, violation, draft),
    );
  }
  await readBack(mutation, table, drafts);
}

export function deleteInExisting(
  mutation: Mutation,
  table: BoundTable,
  rows: readonly RowChange[],
): Promise<void> {
  // In a join table without a primary key, a link that is there twice is still one link.
  const isOnlyKey = table.existing?.facts.columns.every(
    ({ name }) => name === 'rowid' || table.key.some(({ facts }) => facts?.name === name),
  );
  return blameRows(
    mutation,
    table,
    rows,
    async (connection, part) => {
      const ids = part.map(({ id }) => id);
      const deleted = await deleteExisting(connection, table, ids);
      if (new Set(deleted).size < deleted.length && !isOnlyKey) throw new Miscount(true);
      // Those that the database did not name may have gone by its own cascade.
      if (
        new Set(deleted).size < ids.length &&
        (await idsMatching(mutation.scope.asSystem, table.entity, ids, ALL)).size > 0
      )
        throw new Miscount(false);
    },
    (violation, { index }) =>
      violation.kind === 'reference' || violation.kind === 'required'
        ? refusal('CONFLICT', 'problem.inUseByOthers', {}, index)
        : generalRefusal(violation, index),
  );
}
