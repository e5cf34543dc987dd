import { v7 as timeOrderedUuid } from 'uuid';
import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { problem } from '../../../../src/model/problems.js';
import type { Problem } from '../../../../src/query/EntityError.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { defaultsOf } from '../../defaultsOf.js';
import { insertRows } from '../../sql/writeSql.js';
import { readableFields } from '../Plan.js';
import { authorise } from './authorise.js';
import type { Draft } from './Draft.js';
import { stageFiles, storeFiles } from './files.js';
import type { Mutation } from './Mutation.js';
import { columnsFor, storedForms } from './storage.js';
import { unusedKeys } from './userIds.js';
import { validateDrafts } from './validateDrafts.js';

/** A user's own choice of integer key leaves a billion more to be counted up. */
const HIGHEST_CHOSEN_KEY = 2 ** 30;
const LONGEST_KEY = 200;

function checkKey({ entity, id }: Draft, isSystem: boolean): Problem[] {
  if (id === null) return [problem(entity.idField.type.refusal(id))];
  if (typeof id === 'number')
    return id > HIGHEST_CHOSEN_KEY && !isSystem ? [problem('problem.max', { max: HIGHEST_CHOSEN_KEY })] : [];
  if (entity.options.key !== 'text') return [];
  if (!id?.trim()) return [problem('problem.required')];
  if (id.length > LONGEST_KEY) return [problem('problem.tooLong', { max: LONGEST_KEY })];
  return /\p{Cc}/u.test(id) ? [problem('problem.pattern')] : [];
}

function fillIn({ scope, now }: Mutation, draft: Draft, defaults: Values): void {
  const { entity, given, children } = draft;
  const { user, isSystem } = scope.caller;
  const after: Values = { _version: 1 };
  for (const { name } of readableFields(entity))
    after[name] = name in given ? given[name] : (defaults[name] ?? null);
  after.id = draft.id ?? ((entity.options.key ?? 'uuid') === 'uuid' ? timeOrderedUuid() : null);
  after.created ??= now;
  after.modified ??= after.created;
  after.owner ??= user?.id === undefined ? null : String(user.id);
  draft.after = after;
  draft.changedFields = [
    ...(draft.id === undefined ? [] : ['id']),
    ...Object.keys(given).filter((name) => !entity.field(name).isSame(given[name], defaults[name])),
    ...[...children].filter(([, rows]) => rows.length > 0).map(([{ name }]) => name),
  ];
  draft.complain('id', checkKey(draft, isSystem));
}

async function countUpKeys(mutation: Mutation, entity: EntityInfo, drafts: readonly Draft[]): Promise<void> {
  const { transaction } = mutation;
  const keyless = drafts.filter(({ id }) => id === undefined);
  const highest = drafts.reduce((most, { id }) => Math.max(most, Number(id ?? 0)), 0);
  const keys = entity.isUser
    ? await unusedKeys(mutation, entity, keyless.length, highest)
    : await transaction.dialect.nextKeys(transaction, entity.name, keyless.length, highest);
  keyless.forEach((draft, at) => (draft.after.id = keys[at]));
}

export async function createRows(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  if (drafts.length === 0) return;
  const { scope } = mutation;
  const created = mutation.createdOf(entity);
  const first = new entity.modelClass();
  const sample = defaultsOf(entity, first);
  const lacksDefault = ({ given }: Draft) => Object.keys(sample).some((name) => !(name in given));
  // A default may be a counter or a random token, so each row that needs one gets its own, and none goes unused.
  const takerOfFirst = drafts.find(lacksDefault) ?? drafts[0];
  for (const draft of drafts) {
    if (draft === takerOfFirst) draft.model = first;
    else if (lacksDefault(draft)) draft.model = new entity.modelClass();
    fillIn(mutation, draft, draft.model ? defaultsOf(entity, draft.model) : sample);
    if (!isEmpty(draft.id)) created.add(draft.id);
  }
  await stageFiles(mutation, entity, drafts);
  await authorise(scope, entity, 'create', drafts);
  await validateDrafts(mutation, entity, drafts);

  if (entity.options.key === 'integer') await countUpKeys(mutation, entity, drafts);
  const columns = columnsFor(
    entity,
    entity.fields.map(({ name }) => name),
  );
  await insertRows(mutation.transaction, entity.name, columns, await storedForms(scope, entity, drafts));
  await storeFiles(mutation, drafts);
  for (const draft of drafts) {
    const { after, index, changedFields, grants, model } = draft;
    const id = (draft.id = after.id as Id);
    created.add(id);
    mutation.changes.push({ entity, action: 'create', id, index, after, changedFields, grants, model });
  }
}
