import { runInAction } from 'mobx';
import { problem } from '../../model/problems.js';
import { saveModel, type SaveOptions } from '../../model/saveModel.js';
import { validateModel } from '../../model/validateModel.js';
import { validationError } from '../../model/validationError.js';
import { hasCode } from '../../query/EntityError.js';
import type { Draft } from './Draft.js';

const MOST_ATTEMPTS = 5;

/** A conflict with a reason is some other refusal, such as a row that is in use. */
const isStale = (error: unknown) => hasCode(error, 'CONFLICT') && !error.reason;

/** A model's key has no validators, as most keys are made by the server. */
async function requireKey(draft: Draft): Promise<void> {
  const { model, state, omitted } = draft;
  if (!draft.isEditable('id') || state.unreadableOf('id') || String(model.id ?? '').trim() !== '') return;
  const names = state.entity.members.map(({ name }) => name).filter((name) => !omitted.includes(name));
  await validateModel(model, names);
  state.setProblems('id', [problem('problem.required')]);
  throw validationError(state.entity, state.problemsByName(names));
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
  runInAction(() => draft.omitted.forEach((name) => state.setProblems(name, [])));
  await requireKey(draft);
  // A set is sent whole, and a link that someone else has made need not have changed this row's version.
  if (state.isStored && state.changedNames.some((name) => !state.entity.findField(name))) await catchUp();
  for (let attempt = 1; !members.some(({ name }) => merger.isInConflict(name)); attempt++) {
    const { version } = state;
    try {
      await saveModel(model, { ...options, omit: draft.omitted });
      return true;
    } catch (error) {
      if (!state.isStored || !isStale(error) || attempt === MOST_ATTEMPTS) throw error;
      await catchUp();
      if (state.version === version) throw error;
    }
  }
  return false;
}
