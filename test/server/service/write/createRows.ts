import { v7 as timeOrderedUuid } from 'uuid';
import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { stateOf } from '../../../../src/model/ModelState.js';
import { problem } from '../../../../src/model/problems.js';
import type { Problem } from '../../../../src/query/EntityError.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { insertRows } from '../../sql/writeSql.js';
import { readableFields } from '../Plan.js';
import { authorise } from './authorise.js';
import type { Draft } from './Draft.js';
import { stageFiles, storeFiles } from './files.js';
import type { Mutation } from './Mutation.js';
import { columnsFor, storedForms } from './storage.js';
import { validateDrafts } from './validateDrafts.js';

/** A user's own choice of integer key leaves a billion more to be counted up. */
const HIGHEST_CHOSEN_KEY = 2 ** 30;
const LONGEST_KEY = 200;

/** The values that the class's field initialisers give. */
export function defaultsOf(entity: EntityInfo): Values {
  const values = stateOf(new entity.modelClass()).snapshot();
  const fields = readableFields(entity).filter(({ name, isSystem }) => !isSystem && !isEmpty(values[name]));
  return Object.fromEntries(fields.map((field) => [field.name, field.coerce(values[field.name]) ?? null]));
}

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

async function countUpKeys(
  { transaction }: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  const keyless = drafts.filter(({ id }) => id === undefined);
  const highest = drafts.reduce((most, { id }) => Math.max(most, Number(id ?? 0)), 0);
  const keys = await transaction.dialect.nextKeys(transaction, entity.name, keyless.length, highest);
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
  const sample = defaultsOf(entity);
  for (const draft of drafts) {
    // A default may be a time or a random token, so each row that needs one gets its own.
    fillIn(
      mutation,
      draft,
      Object.keys(sample).some((name) => !(name in draft.given)) ? defaultsOf(entity) : sample,
    );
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
    const { after, index, changedFields, grants } = draft;
    const id = (draft.id = after.id as Id);
    created.add(id);
    mutation.changes.push({ entity, action: 'create', id, index, after, changedFields, grants });
  }
}
