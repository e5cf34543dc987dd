import type { Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../../src/model/FieldInfo.js';
import { isUpload } from '../../../../src/model/fieldTypes/file.js';
import { Model, type AnyModel } from '../../../../src/model/Model.js';
import { stateOf } from '../../../../src/model/ModelState.js';
import type { ActionInfo } from '../../../../src/model/parseActions.js';
import { problem } from '../../../../src/model/problems.js';
import { checkCustom, checkValue } from '../../../../src/model/validateField.js';
import { validationError } from '../../../../src/model/validationError.js';
import { badQuery, quote } from '../../../../src/query/EntityError.js';
import { isRecord } from '../../../../src/query/isRecord.js';
import { defaultsOf } from '../../defaultsOf.js';
import { readFile } from '../readFile.js';
import type { Scope } from '../Scope.js';
import { Draft } from '../write/Draft.js';
import { DraftConditions } from '../write/DraftConditions.js';
import { idsMatching } from '../write/storedRows.js';

/** The fields that an action's input takes. */
export const inputFieldsOf = (input: EntityInfo | undefined): FieldInfo[] =>
  input?.storedFields.filter(({ isSystem }) => !isSystem) ?? [];

function valuesOf({ entity, name, input }: ActionInfo, given: unknown): Values {
  const names = inputFieldsOf(input).map((field) => field.name);
  const state = given instanceof Model && stateOf(given);
  if (state && state.entity === input)
    return Object.fromEntries(names.map((each) => [each, state.get(each) ?? null]));
  const values = given ?? {};
  const subject = `The input of ${entity.name}'s action "${name}"`;
  if (state || !isRecord(values)) throw badQuery(`${subject} must be an object with its fields.`);
  const stray = Object.keys(values).find((key) => values[key] !== undefined && !names.includes(key));
  if (stray !== undefined) throw badQuery(`${subject} has no field ${quote(stray)}.`);
  return values;
}

/** A `File`, a part of the request, or a copy of a stored file that the caller may read. */
async function fileOf(scope: Scope, value: unknown): Promise<File | undefined> {
  const sent = isUpload(value) ? value : scope.circumstances.uploads?.get(value as string);
  const stored = sent ? undefined : await readFile(scope, value as string);
  return stored ? new File([await stored.content()], stored.name, { type: stored.contentType }) : sent;
}

/** A row or a file that the caller may not read gets the same answer as one that does not exist. */
async function checkTarget(scope: Scope, draft: Draft, { name, reference, type }: FieldInfo): Promise<void> {
  const value = draft.after[name];
  if (value === null || draft.problems[name]) return;
  if (type.isFile && !(draft.after[name] = await fileOf(scope, value)))
    draft.complain(name, [problem('problem.file')]);
  const target = reference?.target;
  if (target && (await idsMatching(scope, target, [value], scope.access.to(target).read)).size === 0)
    draft.complain(name, [problem('problem.reference')]);
}

/** What a caller gave, as a validated instance of the action's `input` with its defaults. */
export async function readInput(
  scope: Scope,
  action: ActionInfo,
  given: unknown,
): Promise<AnyModel | undefined> {
  const { input } = action;
  const values = valuesOf(action, given);
  if (!input) return undefined;
  const draft = new Draft(input, { input: values, index: 0, path: [] }, false);
  const model = new input.modelClass();
  const fields = inputFieldsOf(input);
  const chosen = { ...defaultsOf(input, model), ...draft.given };
  for (const { name } of fields) draft.after[name] = chosen[name] ?? null;
  draft.changedFields = fields.map(({ name }) => name);

  const conditions = new DraftConditions(scope, [draft]);
  const judged: FieldInfo[] = [];
  for (const field of fields) if ((await conditions.applies(field))[0] !== false) judged.push(field);
  // No value reaches the handler without having been validated.
  for (const field of fields) if (!judged.includes(field)) draft.after[field.name] = null;
  for (const field of judged) {
    if (!draft.problems[field.name]) draft.complain(field.name, checkValue(field, draft.after[field.name]));
    await checkTarget(scope, draft, field);
  }
  for (const { reference } of judged) if (reference?.options.where) await conditions.checkWhere(reference);
  for (const { name } of fields) stateOf(model).set(name, draft.after[name] ?? undefined);
  await scope.hosting(async () => {
    for (const field of judged.filter(({ name }) => !draft.problems[name]))
      draft.complain(field.name, await checkCustom(field, draft.after[field.name], model));
  });
  if (draft.error) throw validationError(input, draft.problems);
  return model;
}
