import { sql } from 'kysely';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../../src/model/FieldInfo.js';
import { sortKeyOfDigits } from '../../../../src/model/fieldTypes/digits.js';
import { problem } from '../../../../src/model/problems.js';
import { checkCustom, checkValue, hasCustomValidator } from '../../../../src/model/validateField.js';
import type { Problem } from '../../../../src/query/EntityError.js';
import { foldCase } from '../../../../src/query/text.js';
import { overflowTest } from '../../db/indexRoom.js';
import { LOGIN } from '../../storage/StorageMapping.js';
import type { Scope } from '../Scope.js';
import type { Draft } from './Draft.js';
import { checkColumn } from './existing/checkColumn.js';
import { imageOf } from './imageOf.js';
import type { Mutation } from './Mutation.js';
import { refuseAny } from './refusals.js';
import { idsMatching } from './storedRows.js';
import { checkChosenIds } from './userIds.js';

const LONGEST_PASSWORD = 1024;

export function checkPassword({ caller, core }: Scope, password: string): Problem[] {
  const min = caller.isSystem ? 1 : core.signIn.passwordLength;
  if (password.length > LONGEST_PASSWORD) return [problem('problem.tooLong', { max: LONGEST_PASSWORD })];
  return Array.from(password).length < min ? [problem('problem.tooShort', { min })] : [];
}

const valueOf = ({ given, after }: Draft, { name, isWriteOnly }: FieldInfo) =>
  (isWriteOnly ? given[name] : after[name]) ?? null;

/** Whether a draft gives a field a value to store. A stored value that stays is not judged again. */
const writes = (draft: Draft, { name }: FieldInfo) =>
  draft.stored ? draft.changedFields.includes(name) : !draft.defaulted.has(name);

async function checkCustoms(fields: readonly FieldInfo[], drafts: readonly Draft[]): Promise<void> {
  for (const draft of drafts) {
    const model = imageOf(
      draft.entity,
      { ...draft.after, password: draft.given.password ?? draft.after.password },
      draft.model,
    );
    for (const field of fields) {
      // A field that stays is judged too, as its validator may compare it with one that changes.
      const isUnseen = field.isWriteOnly || draft.stored?.hidden.includes(field.name) === true;
      if (
        draft.problems[field.name] ||
        draft.defaulted.has(field.name) ||
        (isUnseen && !writes(draft, field))
      )
        continue;
      draft.complain(field.name, await checkCustom(field, valueOf(draft, field), model));
    }
  }
}

async function checkUnique(scope: Scope, field: FieldInfo, drafts: readonly Draft[]): Promise<void> {
  const { entity, name, storedAs } = field;
  const isLogin = entity.isUser && name === 'email';
  const keyOf = (value: unknown) => {
    if (isLogin) return foldCase(value as string);
    return storedAs === 'decimal' ? sortKeyOfDigits(value as string) : JSON.stringify(value);
  };
  const values = drafts.map(({ after }) => (isLogin ? keyOf(after[name]) : after[name]));
  const holders = new Map<string, unknown>();
  // An address signs in, whichever user entity it is in.
  for (const other of isLogin ? scope.core.userEntities : [entity]) {
    const table = scope.table(other);
    const compared = isLogin ? LOGIN : name;
    const rows = await scope
      .connection(other)
      .query(
        sql`select ${table.selected('id')} as _id, ${table.selected(compared)} as _value from ${table.source} where ${table.isAmong(compared, values)}`,
      );
    for (const { _id, _value } of rows)
      holders.set(keyOf(table.decode(compared, _value)), table.decode('id', _id));
  }
  for (const draft of drafts) {
    const key = keyOf(draft.after[name]);
    if (holders.has(key) && holders.get(key) !== draft.stored?.row.id)
      draft.complain(name, [problem('problem.unique')]);
    else holders.set(key, draft);
  }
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
  const readable = await idsMatching(
    scope,
    reference.target,
    pointing.map(({ after }) => after[name]),
    scope.access.to(reference.target).read,
  );
  for (const draft of pointing) {
    if (!readable.has(draft.after[name])) draft.complain(name, [problem('problem.reference')]);
  }
}

/** Runs the models' validators, and refuses with all that they find. */
export async function validateDrafts(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  const { scope } = mutation;
  const table = scope.core.tableOf(entity);
  for (const field of entity.storedFields) {
    const { name } = field;
    if (field.isSystem && name !== 'id') continue;
    const writing = drafts.filter((draft) => writes(draft, field) && !draft.problems[name]);
    for (const draft of writing) {
      const value = valueOf(draft, field);
      const problems = checkValue(field, value);
      draft.complain(name, problems);
      if (table.existing && problems.length === 0)
        draft.complain(name, checkColumn(table, field, value, draft));
      if (field.isWriteOnly && typeof value === 'string') draft.complain(name, checkPassword(scope, value));
    }
    const filled = writing.filter((draft) => valueOf(draft, field) !== null && !draft.problems[name]);
    await checkReferences(mutation, field, filled);
    const candidates =
      name === 'id' ? filled.filter(({ id }) => id !== undefined) : field.constraints.unique ? filled : [];
    if (candidates.length > 0) await checkUnique(scope, field, candidates);
    if (entity.isUser && name === 'id') {
      const free = candidates.filter(({ problems }) => !problems.id);
      await checkChosenIds(scope, entity, free);
    }
  }
  const overflowsOf = overflowTest(entity);
  for (const draft of table.existing ? [] : drafts) {
    const isWritten = (name: string) => writes(draft, entity.field(name)) && !draft.problems[name];
    for (const [name, max] of overflowsOf(draft.after, isWritten))
      draft.complain(name, [problem('problem.tooLong', { max })]);
  }
  const customised = entity.storedFields.filter(hasCustomValidator);
  if (customised.length > 0) await scope.hosting(() => checkCustoms(customised, drafts));
  refuseAny(drafts.map(({ error }) => error));
}
