import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../../src/model/FieldInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { problem } from '../../../../src/model/problems.js';
import { uniqueKeysOf, type UniqueKey } from '../../../../src/model/uniqueKeysOf.js';
import {
  checkCustom,
  checkType,
  checkValue,
  hasCustomValidator,
} from '../../../../src/model/validateField.js';
import type { Problem } from '../../../../src/query/EntityError.js';
import { overflowTest } from '../../db/indexRoom.js';
import type { Scope } from '../Scope.js';
import { checkTree } from './checkTree.js';
import type { Draft } from './Draft.js';
import { DraftConditions, isHidden, writes } from './DraftConditions.js';
import { checkColumn } from './existing/checkColumn.js';
import { imageOf } from './imageOf.js';
import type { Mutation } from './Mutation.js';
import { refuseAny } from './refusals.js';
import { idsMatching } from './storedRows.js';
import { claimKeys } from './unique/claimKeys.js';
import { checkChosenIds } from './userIds.js';

const LONGEST_PASSWORD = 1024;

export function checkPassword({ caller, core }: Scope, password: string): Problem[] {
  const min = caller.isSystem ? 1 : core.signIn.passwordLength;
  if (password.length > LONGEST_PASSWORD) return [problem('problem.tooLong', { max: LONGEST_PASSWORD })];
  return Array.from(password).length < min ? [problem('problem.tooShort', { min })] : [];
}

export const valueOf = ({ given, after }: Draft, { name, isWriteOnly }: FieldInfo): unknown =>
  (isWriteOnly ? given[name] : after[name]) ?? null;

/** Runs the app's own validators of each field on some drafts. */
export async function checkCustoms(
  scope: Scope,
  judged: ReadonlyMap<FieldInfo, readonly Draft[]>,
): Promise<void> {
  const models = new Map<Draft, AnyModel>();
  const check = async (field: FieldInfo, draft: Draft) => {
    const { entity, after, given } = draft;
    const model =
      models.get(draft) ??
      imageOf(entity, { ...after, password: given.password ?? after.password }, draft.model);
    models.set(draft, model);
    draft.complain(field.name, await checkCustom(field, valueOf(draft, field), model));
  };
  await scope.hosting(async () => {
    for (const [field, drafts] of judged)
      for (const draft of drafts) if (!draft.problems[field.name]) await check(field, draft);
  });
}

/** A field that stays is judged too, as its validator may compare it with one that changes. */
async function draftsForCustom(conditions: DraftConditions, field: FieldInfo, drafts: readonly Draft[]) {
  const applies = await conditions.applies(field);
  return drafts.filter(
    (draft, at) =>
      (applies[at] ?? draft.changedFields.includes(field.name)) &&
      !draft.defaulted.has(field.name) &&
      (!isHidden(draft, field) || writes(draft, field)),
  );
}

/** The drafts that come to have a key: by its own field, by one of `within`, or as its field comes to apply. */
async function draftsForKey(
  conditions: DraftConditions,
  { field, within }: UniqueKey,
  drafts: readonly Draft[],
) {
  const [judged, applies] = [new Set(await conditions.toJudge(field)), await conditions.applies(field)];
  return drafts.filter((draft, at) => {
    const isOpen = ({ name }: FieldInfo) =>
      draft.problems[name] || (!draft.stored && draft.unknown.has(name));
    const moves = applies[at] === true && within.some((part) => writes(draft, part));
    return (judged.has(draft) || moves) && valueOf(draft, field) !== null && ![field, ...within].some(isOpen);
  });
}

/** A row that the caller may not read gets the same answer as one that does not exist. */
async function checkReferences(
  mutation: Mutation,
  { name, reference }: FieldInfo,
  drafts: readonly Draft[],
): Promise<void> {
  if (!reference) return;
  const { scope } = mutation;
  const created: Set<unknown> = mutation.createdOf(reference.target);
  const pointing = drafts.filter(({ after }) => !created.has(after[name]));
  // A hook may refer to a row that the caller may not read, such as their tenant.
  for (const isByHook of [false, true]) {
    const group = pointing.filter(({ setByHooks }) => setByHooks.has(name) === isByHook);
    const ids = group.map(({ after }) => after[name]);
    const { read } = (isByHook ? scope.asSystem : scope).access.to(reference.target);
    const readable = await idsMatching(scope, reference.target, ids, read);
    for (const draft of group) {
      if (!readable.has(draft.after[name])) draft.complain(name, [problem('problem.reference')]);
    }
  }
}

/** Runs the models' validators, and refuses with all that they find. The write has to follow at once. */
export async function validateDrafts(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  const { scope } = mutation;
  const table = scope.core.tableOf(entity);
  const conditions = new DraftConditions(scope, drafts, (other) => mutation.createdOf(other));
  for (const field of entity.storedFields) {
    const { name } = field;
    if (field.isSystem && name !== 'id') continue;
    const judged = new Set(await conditions.toJudge(field));
    const concerned = drafts.filter(
      (draft) => (writes(draft, field) || judged.has(draft)) && !draft.problems[name],
    );
    const writing = concerned.filter((draft) => writes(draft, field));
    for (const draft of concerned)
      draft.complain(name, (judged.has(draft) ? checkValue : checkType)(field, valueOf(draft, field)));
    for (const draft of writing) {
      const value = valueOf(draft, field);
      if (table.existing && !draft.problems[name])
        draft.complain(name, checkColumn(table, field, value, draft));
      if (field.isWriteOnly && typeof value === 'string') draft.complain(name, checkPassword(scope, value));
    }
    const filled = writing.filter((draft) => valueOf(draft, field) !== null && !draft.problems[name]);
    await checkReferences(mutation, field, filled);
    if (name !== 'id') continue;
    const keyed = filled.filter(({ id }) => id !== undefined);
    await claimKeys(mutation, { field, within: [] }, keyed, drafts);
    const free = keyed.filter(({ problems }) => !problems.id);
    if (entity.isUser) await checkChosenIds(scope, entity, free);
  }
  for (const reference of entity.storedFields.flatMap((field) => field.reference ?? [])) {
    const { field, options } = reference;
    if (options.where) {
      const isByHook = ({ setByHooks }: Draft) => setByHooks.has(field.name);
      await conditions.checkWhere(reference, (draft) => !isByHook(draft));
      await new DraftConditions(scope.asSystem, drafts).checkWhere(reference, isByHook);
    }
    if (!options.isTree) continue;
    const writing = drafts.filter((draft) => writes(draft, field) && !draft.problems[field.name]);
    await checkTree(mutation, reference, writing);
  }
  const beforeWrite = [];
  for (const key of uniqueKeysOf(entity))
    beforeWrite.push(await claimKeys(mutation, key, await draftsForKey(conditions, key, drafts), drafts));
  const overflowsOf = overflowTest(entity);
  for (const draft of table.existing ? [] : drafts) {
    const isWritten = (name: string) => writes(draft, entity.field(name)) && !draft.problems[name];
    for (const [name, max] of overflowsOf(draft.after, isWritten))
      draft.complain(name, [problem('problem.tooLong', { max })]);
  }
  const customised = new Map<FieldInfo, Draft[]>();
  for (const field of entity.storedFields.filter(hasCustomValidator))
    customised.set(field, await draftsForCustom(conditions, field, drafts));
  if (customised.size > 0) await checkCustoms(scope, customised);
  refuseAny(drafts.map(({ error }) => error));
  for (const step of beforeWrite) await step();
}
