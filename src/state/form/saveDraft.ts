import { runInAction } from 'mobx';
import type { ChildOptions } from '../../model/children/ChildWrite.js';
import { FamilyWrite } from '../../model/children/FamilyWrite.js';
import { stateOf, type ModelState } from '../../model/ModelState.js';
import { saveModel, type SaveOptions } from '../../model/saveModel.js';
import { validateModel } from '../../model/validateModel.js';
import { validationError } from '../../model/validationError.js';
import { hasCode, type Problem } from '../../query/EntityError.js';
import { isBlankRow } from './children/blankRows.js';
import type { Draft } from './Draft.js';
import { findWrongKeys } from './findWrongKeys.js';
import type { FormSelection } from './formSelection.js';
import { trimEdit } from './trimming.js';
import { validateRelated } from './validateRelated.js';

const MOST_ATTEMPTS = 5;

/** A conflict with a reason is some other refusal, such as a row that is in use. A child that is not found has gone. */
const isStale = (error: unknown) =>
  (hasCode(error, 'CONFLICT') && !error.reason) ||
  (hasCode(error, 'NOT_FOUND') && error.rowPath !== undefined);

const childDraftsOf = (draft: Draft) => [...draft.children.values()].flatMap(({ entered }) => entered);

/** The versions that a save would send, to tell whether another attempt can end differently. */
const versionsOf = ({ state, children }: Draft) =>
  [...children.values()]
    .flatMap(({ models, removed }) => [...models, ...removed].map((model) => stateOf(model).version))
    .concat(state.version)
    .join();

function childOptionsOf(draft: Draft, selection: FormSelection): Map<string, ChildOptions> {
  const entries = [...draft.children].map(([name, children]): [string, ChildOptions] => [
    name,
    {
      select: selection.children.get(name) ?? {},
      isSaved: (child) => !isBlankRow(child),
      omittedOf: (child) => children.draftOf(child).omitted,
      merge: (rows) => children.merge(rows),
    },
  ]);
  return new Map(entries);
}

function findInRelated({ state, members, omitted }: Draft, above: readonly ModelState[] = []) {
  const names = members.map(({ name }) => name).filter((name) => !omitted.includes(name));
  return validateRelated(state, names, above);
}

/** Checks what a model's own validation does not: the rows related to it, and its key, which a server mostly makes. */
async function checkRest(draft: Draft, children: ReadonlyMap<string, ChildOptions>): Promise<void> {
  const { model, state, omitted } = draft;
  const related = await findInRelated(draft);
  for (const [name, { entered }] of draft.children) {
    for (const child of entered) {
      const found = await findInRelated(child, [state]);
      related.push(...found.map(([path, list]): [string, Problem[]] => [`${name}.${path}`, list]));
    }
  }
  const wrongKeys = await findWrongKeys(draft);
  if (wrongKeys.length === 0 && related.length === 0) return;
  const names = state.entity.members.map(({ name }) => name).filter((name) => !omitted.includes(name));
  await validateModel(model, names);
  const nested = await new FamilyWrite(state, omitted, true, children).validate();
  for (const [its, found] of wrongKeys) its.setProblems('id', [found]);
  const childKeys = [...draft.children].flatMap(([name, { entered }]) => {
    const found = entered.flatMap((child, at) =>
      child.state.problemsOf('id').map((each) => ({ ...each, rows: [at] })),
    );
    return found.length > 0 ? [[`${name}.id`, found] as const] : [];
  });
  throw validationError(state.entity, {
    ...state.problemsByName(names),
    ...nested,
    ...Object.fromEntries(childKeys),
    ...Object.fromEntries(related),
  });
}

/**
 * Saves, and merges what others wrote meanwhile by `catchUp`. Gives false where a field was changed on both sides
 * and the user has to choose.
 */
export async function saveDraft(
  draft: Draft,
  catchUp: () => Promise<void>,
  selection: FormSelection,
  onProgress: SaveOptions['onProgress'],
): Promise<boolean> {
  const { model, state } = draft;
  await draft.whenComplete();
  runInAction(() => {
    for (const each of draft.children.values()) each.setBlanksAside();
    for (const each of [draft, ...childDraftsOf(draft)]) {
      for (const { name } of each.members) if (each.isEditable(name)) trimEdit(each.state, name);
      for (const name of each.omitted) each.state.setProblems(name, []);
    }
  });
  const children = childOptionsOf(draft, selection);
  await checkRest(draft, children);
  // A set is sent whole, and a link or a related row that someone else has changed need not have changed this row's version.
  const hasChangedSet = state.changedNames.some((name) => !state.entity.findField(name));
  const hasEditedRows = draft.editedRelations.length + childDraftsOf(draft).length > 0;
  if (state.isStored && (hasChangedSet || hasEditedRows)) await catchUp();
  for (let attempt = 1; draft.conflicts.length === 0; attempt++) {
    const versions = versionsOf(draft);
    try {
      await saveModel(model, {
        select: selection.own,
        onProgress,
        omit: draft.omitted,
        withRelated: true,
        children,
      });
      return true;
    } catch (error) {
      if (!state.isStored || !isStale(error) || attempt === MOST_ATTEMPTS) throw error;
      await catchUp();
      if (versionsOf(draft) === versions && draft.conflicts.length === 0) throw error;
      for (const each of draft.children.values()) each.clearRefusals();
    }
  }
  return false;
}
