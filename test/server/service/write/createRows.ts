import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { defaultsOf } from '../../defaultsOf.js';
import { insertRows } from '../../sql/writeSql.js';
import type { BoundTable } from '../../storage/BoundTable.js';
import { readableColumns } from '../Plan.js';
import { authoriseRequest, authoriseResult } from './authorise.js';
import type { Draft } from './Draft.js';
import { createInExisting } from './existing/createInExisting.js';
import { leaveToDatabase } from './existing/leaveToDatabase.js';
import { spreadKey } from './existing/spreadKey.js';
import { stageFiles, storeFiles } from './files.js';
import { checkKey, countUpKeys, fillKey } from './keys.js';
import type { Mutation } from './Mutation.js';
import { columnsFor, storedForms } from './storage.js';
import { validateDrafts } from './validateDrafts.js';

function fillIn({ scope, now }: Mutation, table: BoundTable, draft: Draft, modelDefaults: Values): void {
  const { entity, given, children } = draft;
  const { user } = scope.caller;
  const defaults = table.existing ? leaveToDatabase(table, draft, modelDefaults) : modelDefaults;
  const after: Values = (draft.after = { _version: 1 });
  for (const { name } of readableColumns(entity))
    after[name] = name in given ? given[name] : (defaults[name] ?? null);
  fillKey(table, draft);
  const stamp = (name: string, value: unknown) =>
    (after[name] = table.findColumn(name) ? (after[name] ?? value) : null);
  stamp('modified', after.created ?? now);
  stamp('created', now);
  stamp('owner', user?.id === undefined ? null : String(user.id));
  // To empty a field whose default is not known beforehand is a change too.
  const isDefault = (name: string) =>
    !(name in defaults && defaults[name] === undefined) &&
    entity.field(name).isSame(given[name], defaults[name]);
  draft.changedFields = [
    ...(draft.id === undefined ? [] : ['id']),
    ...Object.keys(given).filter((name) => !isDefault(name)),
    ...[...children].filter(([, rows]) => rows.length > 0).map(([{ name }]) => name),
  ];
}

/** Gives new rows their defaults, and refuses those that the caller may not ask for. */
export function prepareCreates(mutation: Mutation, entity: EntityInfo, drafts: readonly Draft[]): void {
  if (drafts.length === 0) return;
  const { scope } = mutation;
  const table = scope.core.tableOf(entity);
  const created = mutation.createdOf(entity);
  for (const draft of drafts) spreadKey(table, draft);
  const first = new entity.modelClass();
  const sample = defaultsOf(entity, first);
  const lacksDefault = ({ given }: Draft) => Object.keys(sample).some((name) => !(name in given));
  // A default may be a counter or a random token, so each row that needs one gets its own, and none goes unused.
  const takerOfFirst = drafts.find(lacksDefault) ?? drafts[0];
  for (const draft of drafts) {
    if (draft === takerOfFirst) draft.model = first;
    else if (lacksDefault(draft)) draft.model = new entity.modelClass();
    fillIn(mutation, table, draft, draft.model ? defaultsOf(entity, draft.model) : sample);
    if (!isEmpty(draft.id)) created.add(draft.id);
  }
  authoriseRequest(scope, entity, 'create', drafts);
}

/** The drafts have been prepared. */
export async function createRows(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  if (drafts.length === 0) return;
  const { scope } = mutation;
  const table = scope.core.tableOf(entity);
  const created = mutation.createdOf(entity);
  for (const draft of drafts)
    draft.complain('id', checkKey(table, draft, scope.caller.isSystem || draft.setByHooks.has('id')));
  await stageFiles(mutation, entity, drafts);
  await authoriseResult(scope, entity, 'create', drafts);
  await validateDrafts(mutation, entity, drafts);

  await countUpKeys(mutation, table, drafts);
  if (table.existing) await createInExisting(mutation, table, drafts);
  else {
    const columns = columnsFor(
      table,
      entity.storedFields.map(({ name }) => name),
    );
    await insertRows(
      mutation.transaction,
      table.mapping.table,
      columns,
      await storedForms(scope, entity, drafts),
    );
  }
  await storeFiles(mutation, drafts);
  for (const draft of drafts) {
    const { after, index, path, changedFields, grants, provisos, model } = draft;
    const id = (draft.id = after.id as Id);
    created.add(id);
    mutation.add({
      entity,
      action: 'create',
      id,
      index,
      path,
      after,
      changedFields,
      grants,
      provisos,
      model,
    });
  }
}
