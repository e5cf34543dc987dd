import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import { updateColumns, type Column } from '../../sql/writeSql.js';
import { noteOriginals } from '../hooks/noteOriginals.js';
import { authoriseRequest, authoriseResult } from './authorise.js';
import type { Draft } from './Draft.js';
import { endSessionsOf } from './endSessionsOf.js';
import { updateInExisting } from './existing/updateInExisting.js';
import { dropFiles, stageFiles, storeFiles } from './files.js';
import type { Mutation, RowChange } from './Mutation.js';
import { refuseAny } from './refusals.js';
import { columnsFor, storedForms } from './storage.js';
import { formulasOf, isShownToApp, isStale, type Stored } from './storedRows.js';
import { validateDrafts } from './validateDrafts.js';

/** Lays a draft over its stored row. A hidden field always counts as changed, or guessing its value would be answered. */
export function compareWithStored(draft: Draft, stored: Stored): void {
  const { entity, given } = draft;
  draft.stored = stored;
  draft.after = { ...stored.row };
  for (const [name, value] of Object.entries(given)) {
    const field = entity.field(name);
    // To send a value back as it was loaded must not undo what a hook of this request has written since.
    const isKept = [stored.row, stored.original].some((row) => row && field.isSame(value, row[name]));
    if (isKept && !field.isWriteOnly && !stored.hidden.includes(name)) continue;
    draft.changedFields.push(name);
    if (!field.isWriteOnly) draft.after[name] = value;
  }
}

function staleness({ entity, version, stored, index, path }: Draft): EntityError | undefined {
  if (version === undefined || !stored || !isStale(stored, version)) return undefined;
  return new EntityError('CONFLICT', `This ${entity.label} has been changed since it was loaded.`, {
    index,
    rowPath: path,
  });
}

async function write(mutation: Mutation, entity: EntityInfo, drafts: readonly Draft[]): Promise<void> {
  const { scope, transaction, now } = mutation;
  const table = scope.core.tableOf(entity);
  const modified = table.findColumn('modified') ? now : null;
  for (const { after } of drafts) Object.assign(after, { modified, _version: Number(after._version) + 1 });
  const setsPassword = (draft: Draft) => entity.isUser && draft.changedFields.includes('password');
  if (table.existing) await updateInExisting(mutation, table, drafts);
  else {
    // The rows are locked, so writing a value back is harmless, and one statement serves all. Only a hash is not at hand.
    for (const group of [drafts.filter(setsPassword), drafts.filter((draft) => !setsPassword(draft))]) {
      const names = ['modified', ...new Set(group.flatMap(({ changedFields }) => changedFields))];
      const target = { name: table.mapping.table, idField: columnsFor(table, ['id'])[0] as Column };
      await updateColumns(
        transaction,
        target,
        columnsFor(table, names),
        await storedForms(scope, entity, group),
      );
    }
  }
  await storeFiles(mutation, drafts);
  await endSessionsOf(
    transaction,
    entity,
    drafts.filter(setsPassword).map(({ id }) => id as Id),
  );
}

/** Refuses the drafts that the caller may not ask for, or that are out of date. They have been compared with their stored rows. */
export function prepareUpdates({ scope }: Mutation, entity: EntityInfo, drafts: readonly Draft[]): void {
  if (drafts.length === 0) return;
  authoriseRequest(scope, entity, 'update', drafts);
  refuseAny(drafts.map(staleness));
}

async function loadFormulas(
  { scope }: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  if (entity.formulaFields.length === 0 || !isShownToApp(scope, entity)) return;
  const lacking = drafts.flatMap(({ stored }) => (stored && !stored.formulas ? stored : []));
  const formulas = await formulasOf(
    scope,
    entity,
    lacking.map(({ row }) => row.id),
  );
  for (const stored of lacking) stored.formulas = formulas.get(stored.row.id);
}

/** The drafts have been prepared. One without a change is authorised but not written. */
export async function updateRows(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  if (drafts.length === 0) return;
  const computed = mutation.scope.core.tableOf(entity).bounds?.fixedFields ?? [];
  for (const { unknown, changedFields } of drafts)
    if (changedFields.length > 0) for (const name of computed) unknown.add(name);
  await stageFiles(mutation, entity, drafts);
  await authoriseResult(mutation.scope, entity, 'update', drafts);
  await loadFormulas(mutation, entity, drafts);
  const changed = drafts.filter((draft) => draft.changedFields.length > 0 || draft.error);
  await noteOriginals(
    mutation,
    entity,
    changed.flatMap(({ stored }) => stored?.row ?? []),
  );
  await validateDrafts(mutation, entity, changed);
  await write(mutation, entity, changed);

  const changes = drafts.map(
    ({ id, index, path, stored, after, changedFields, editedRelations, grants, provisos }): RowChange => ({
      entity,
      action: 'update',
      id: id as Id,
      index,
      path,
      before: stored?.formulas ? { ...stored.row, ...stored.formulas } : stored?.row,
      after,
      changedFields,
      editedRelations,
      grants,
      provisos,
    }),
  );
  await dropFiles(mutation, entity, changes);
  for (const change of changes) mutation.add(change);
}
