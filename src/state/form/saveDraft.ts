import { runInAction } from 'mobx';
import { problem } from '../../model/problems.js';
import { saveModel, type SaveOptions } from '../../model/saveModel.js';
import { validateModel } from '../../model/validateModel.js';
import { validationError } from '../../model/validationError.js';
import { hasCode } from '../../query/EntityError.js';
import type { Draft } from './Draft.js';
import { trimEdit } from './trimming.js';
import { validateRelated } from './validateRelated.js';

const MOST_ATTEMPTS = 5;

/** A conflict with a reason is some other refusal, such as a row that is in use. */
const isStale = (error: unknown) => hasCode(error, 'CONFLICT') && !error.reason;

/** Checks what a model's own validation does not: the rows related to it, and its key, which a server mostly makes. */
async function checkRest(draft: Draft): Promise<void> {
  const { model, state, omitted } = draft;
  const names = state.entity.members.map(({ name }) => name).filter((name) => !omitted.includes(name));
  const related = await validateRelated(state, names);
  const lacksKey =
    draft.isEditable('id') && !state.unreadableOf('id') && String(model.id ?? '').trim() === '';
  if (!lacksKey && related.length === 0) return;
  await validateModel(model, names);
  if (lacksKey) state.setProblems('id', [problem('problem.required')]);
  throw validationError(state.entity, { ...state.problemsByName(names), ...Object.fromEntries(related) });
}

/**
 * Saves, and merges what others wrote meanwhile by `catchUp`. Gives false where a field was changed on both sides
 * and the user has to choose.
 */
export async function saveDraft(
  draft: Draft,
  catchUp: () => Promise<void>,
  options: Omit<SaveOptions, 'omit'>,
): Promise<boolean> {
  const { model, state, merger } = draft;
  const { members } = state.entity;
  await state.saving;
  runInAction(() => {
    for (const { name } of members) if (draft.isEditable(name)) trimEdit(state, name);
    for (const name of draft.omitted) state.setProblems(name, []);
  });
  await checkRest(draft);
  // A set is sent whole, and a link or a related row that someone else has changed need not have changed this row's version.
  const hasChangedSet = state.changedNames.some((name) => !state.entity.findField(name));
  if (state.isStored && (hasChangedSet || draft.editedRelations.length > 0)) await catchUp();
  for (let attempt = 1; !members.some(({ name }) => merger.isInConflict(name)); attempt++) {
    const { version } = state;
    try {
      await saveModel(model, { ...options, omit: draft.omitted, withRelated: true });
      return true;
    } catch (error) {
      if (!state.isStored || !isStale(error) || attempt === MOST_ATTEMPTS) throw error;
      await catchUp();
      if (state.version === version) throw error;
    }
  }
  return false;
}
