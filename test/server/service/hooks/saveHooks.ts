import type { DataRow, Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { stateOf } from '../../../../src/model/ModelState.js';
import type { Core } from '../../Core.js';
import { notFound } from '../../errors.js';
import type { Draft } from '../write/Draft.js';
import type { Mutation } from '../write/Mutation.js';
import { recordSoFar } from '../write/recordSoFar.js';
import { refuseAny } from '../write/refusals.js';
import { reread } from '../write/storedRows.js';
import { callHook } from './callHook.js';
import { copyOf, editsOf, hookModel } from './hookModels.js';

export const hasSaveHooks = (core: Core, entity: EntityInfo): boolean =>
  core.hooksOf(entity).some((hooks) => hooks.beforeSave !== undefined || hooks.afterSave !== undefined);

export const changedNamesOf = ({ changedFields, editedRelations }: Draft): string[] => [
  ...changedFields,
  ...editedRelations,
];

const storedImage = ({ entity, stored }: Draft) =>
  stored && hookModel(entity, { ...stored.row, ...stored.formulas });

/** Lays a draft's changes over its row as that is now, since hooks may have written to it after it was locked. */
export async function catchUp({ scope }: Mutation, draft: Draft): Promise<void> {
  const { entity, stored, after, changedFields } = draft;
  if (!stored) return;
  const current = (await reread(scope, entity, [stored.row.id])).get(stored.row.id);
  if (!current) return refuseAny([notFound(draft.index)]);
  draft.stored = { ...stored, ...current };
  draft.after = { ...current.row };
  for (const name of changedFields) if (name in after) draft.after[name] = after[name];
}

/** The changes are set on top of the stored row, so that the model computes the formulas that read them. */
function modelToSave(draft: Draft): AnyModel {
  const { entity, after, changedFields } = draft;
  const model = storedImage(draft);
  if (!model) return (draft.model = hookModel(entity, after, draft.model));
  for (const field of entity.storedFields.filter(({ name }) => changedFields.includes(name)))
    stateOf(model).set(field.name, copyOf(field, after[field.name]) ?? undefined);
  return model;
}

function takeKey(mutation: Mutation, draft: Draft, value: unknown): void {
  const { entity, stored } = draft;
  if (stored) throw new TypeError(`${entity.name}.beforeSave cannot change the id of a stored row.`);
  const created = mutation.createdOf(entity);
  created.delete(draft.id as Id);
  draft.after.id = draft.id = (entity.idField.coerce(value) as Id | undefined) ?? null;
  if (draft.id !== null) created.add(draft.id);
}

function takeEdits(mutation: Mutation, draft: Draft, edits: Values): void {
  const { entity, stored, given, after } = draft;
  for (const [name, value] of Object.entries(edits)) {
    const field = entity.field(name);
    if (name === 'id') takeKey(mutation, draft, value);
    else draft.take(name, value);
    if (name !== 'id' && !field.isWriteOnly && !draft.problems[name]) after[name] = given[name];
    draft.setByHooks.add(name);
    draft.defaulted.delete(name);
    draft.unknown.delete(name);
    draft.changedFields = draft.changedFields.filter((other) => other !== name);
    // A hook may put back the value that the request meant to replace.
    if (!stored || field.isWriteOnly || !field.isSame(after[name], stored.row[name]))
      draft.changedFields.push(name);
  }
}

/** Runs a row's `beforeSave` hooks, and takes what they set into its draft. */
export async function beforeSave(mutation: Mutation, draft: Draft): Promise<void> {
  const { scope, hookWrites } = mutation;
  const { entity } = draft;
  for (const hooks of scope.core.hooksOf(entity)) {
    if (!hooks.beforeSave) continue;
    // A hook is never shown a row that lacks a value because that was not of its field's type.
    refuseAny([draft.error]);
    await recordSoFar(mutation);
    const { count } = hookWrites;
    const [row, before, changedFields] = [modelToSave(draft), storedImage(draft), changedNamesOf(draft)];
    await callHook(
      scope,
      `${entity.name}.beforeSave`,
      (context) => hooks.beforeSave?.(row, { ...context, before, changedFields }),
      draft,
    );
    const edits = editsOf(row, draft.after);
    if (hookWrites.has(entity, draft.id as Id, count)) await catchUp(mutation, draft);
    takeEdits(mutation, draft, edits);
  }
}

/** Runs a written row's `afterSave` hooks. `mark` is the mutation's when the row had just been written. */
export async function afterSave(mutation: Mutation, draft: Draft, mark: number): Promise<void> {
  const { scope } = mutation;
  const { entity } = draft;
  const id = draft.id as Id;
  let saved = entity.formulaFields.length === 0 ? { values: draft.after as DataRow, mark } : undefined;
  for (const hooks of scope.core.hooksOf(entity)) {
    if (!hooks.afterSave) continue;
    if (saved?.mark !== mutation.mark) {
      const current = (await reread(scope, entity, [id])).get(id);
      // Another hook has deleted it.
      if (!current) return;
      saved = { values: { ...current.row, ...current.formulas }, mark: mutation.mark };
    }
    await recordSoFar(mutation);
    const row = hookModel(entity, saved.values, draft.model);
    const [before, changedFields] = [storedImage(draft), changedNamesOf(draft)];
    await callHook(
      scope,
      `${entity.name}.afterSave`,
      (context) => hooks.afterSave?.(row, { ...context, before, changedFields }),
      draft,
    );
  }
}
