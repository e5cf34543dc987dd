import { runInAction } from 'mobx';
import { EntityError } from '../query/EntityError.js';
import { isEmpty } from '../query/isEmpty.js';
import { withIds } from '../query/withIds.js';
import type { Backend, Selection, Values, WriteOptions } from './Backend.js';
import { currentBackend } from './connection.js';
import { absorb } from './hydrate.js';
import type { AnyModel } from './Model.js';
import { editedOf } from './relatedEdits.js';
import { STAMPS } from './reservedNames.js';
import { absorbTargets, restoreEditedChildren } from './savedRelations.js';
import { stateOf, type ModelState } from './ModelState.js';
import { validateModel } from './validateModel.js';
import { validationError } from './validationError.js';

export interface SaveOptions extends Pick<WriteOptions, 'onProgress' | 'select'> {
  /** Fields and relations that are neither validated nor sent, such as those that the user may not set. */
  omit?: readonly string[];
  /** Whether the edits of stored related models are saved too. */
  withRelated?: boolean;
}

export function backendOf(state: ModelState): Backend {
  if (!state.entity.isEntity)
    throw new TypeError(`${state.entity.name} needs the @entity decorator to be stored.`);
  return state.backend ?? currentBackend();
}

/** The values of related models that a save sends, which become their baselines when it has worked. */
type SentEdits = [ModelState, string, unknown][];

const copyOf = (value: unknown) => (Array.isArray(value) ? [...(value as unknown[])] : value);

/**
 * All that a new model has, or what changed on a stored one. Related models with an id are only pointed at, unless
 * there is a list of `edits` to note theirs in.
 */
function inputOf(
  state: ModelState,
  omit: readonly string[],
  above: readonly ModelState[],
  edits?: SentEdits,
): Values {
  const input: Values = {};
  for (const { name } of state.entity.members) {
    const field = state.entity.findField(name);
    if (omit.includes(name) || STAMPS.includes(name) || field?.isFormula) continue;
    const value = state.get(name);
    const edited = edits ? editedOf(state, name, above) : [];
    const nested = (model: AnyModel): Values => ({
      ...((isEmpty(model.id) || edited.includes(model)) &&
        inputOf(stateOf(model), [], [...above, state], edits)),
      ...(!isEmpty(model.id) && { id: model.id }),
    });
    // The stored value of a row that was only named by its id is unknown, so even a null may be a change.
    const isCleared = state.isStored && value === null && state.given.has(name) && field !== undefined;
    const isSent = isCleared || state.isChanged(name) || (!state.isStored && !isEmpty(value) && field);
    if (!isSent && edited.length === 0) continue;
    if (above.length > 0 && state.isStored) edits?.push([state, name, copyOf(value)]);
    const target = field?.reference && (state.get(field.reference.name) as AnyModel | undefined);
    if (field?.reference && target && (isEmpty(target.id) || edited.length > 0)) {
      if (![...above, state].includes(stateOf(target))) input[field.reference.name] = nested(target);
    } else if (field) {
      // A value of the wrong type in a nested row goes as it is, for the server to name.
      input[name] = field.coerce(value) ?? value ?? null;
    } else {
      input[name] = (isSent ? ((value ?? []) as AnyModel[]) : edited)
        .filter((model) => !above.includes(stateOf(model)))
        .map(nested);
    }
  }
  return input;
}

async function write(
  model: AnyModel,
  { omit = [], withRelated, select, onProgress }: SaveOptions,
): Promise<void> {
  const state = stateOf(model);
  const { entity } = state;
  const backend = backendOf(state);
  // A model made with the id of a stored row stands for that row.
  if (
    !state.isStored &&
    state.given.has('id') &&
    (await backend.count(entity, { filter: withIds(entity, [model.id]) })) > 0
  ) {
    for (const { name } of entity.members) {
      if (state.given.has(name)) state.setBaseline(name, undefined);
    }
    state.isStored = true;
  }
  const names = entity.members.map(({ name }) => name).filter((name) => !omit.includes(name));
  if (!(await validateModel(model, names))) throw validationError(entity, state.problemsByName(names));

  const edits: SentEdits | undefined = withRelated ? [] : undefined;
  const input = inputOf(state, omit, [], edits);
  if (state.isStored && Object.keys(input).length === 0) return;
  const sent = new Map(entity.members.map(({ name }) => [name, copyOf(state.get(name))]));
  const relations = entity.relations.filter(({ name }) => name in input);
  const options: WriteOptions = {
    select: {
      withRights: true,
      ...select,
      relations: {
        ...Object.fromEntries(relations.map(({ name }): [string, Selection] => [name, {}])),
        ...select?.relations,
      },
    },
    // Rows that were never loaded are not known to be absent, so they must not be taken away.
    mergeReferences: relations
      .filter(({ kind, name }) => kind !== 'belongsTo' && state.loaded.has(name) && state.isChanged(name))
      .map(({ name }) => name),
    ...(onProgress && { onProgress }),
  };
  const [row] = state.isStored
    ? await backend.update(
        entity,
        [
          {
            ...input,
            id: state.baselineOf('id') ?? model.id,
            ...(state.version !== undefined && { _version: state.version }),
          },
        ],
        options,
      )
    : await backend.create(entity, [input], options);

  runInAction(() => {
    state.backend = backend;
    state.given.clear();
    const isUntouched = (name: string) => state.isSame(name, state.get(name), sent.get(name));
    for (const name of names.filter((candidate) => candidate in input)) {
      const isSecret = entity.findField(name)?.isWriteOnly === true;
      if (isSecret && isUntouched(name)) state.put(name, undefined);
      if (!isSecret) state.setBaseline(name, sent.get(name));
    }
    for (const [its, name, value] of edits ?? []) its.setBaseline(name, value);
    if (!row) return;
    absorbTargets(state, input, row);
    absorb(model, row, isUntouched);
    restoreEditedChildren(state, sent);
  });
}

/** Saves run one after another, so a second click finds nothing left to send. Edits made meanwhile are kept. */
export function saveModel(model: AnyModel, options: SaveOptions = {}): Promise<void> {
  const state = stateOf(model);
  const saved = state.saving
    .then(() => write(model, options))
    .catch((error: unknown) => {
      if (error instanceof EntityError) {
        runInAction(() =>
          Object.entries(error.problems).forEach(([name, problems]) => state.setProblems(name, problems)),
        );
      }
      throw error;
    });
  state.saving = saved.catch(() => undefined);
  return saved;
}
