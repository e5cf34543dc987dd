import { runInAction } from 'mobx';
import { EntityError } from '../query/EntityError.js';
import { withIds } from '../query/withIds.js';
import type { Backend, Selection, WriteOptions } from './Backend.js';
import type { ChildOptions } from './children/ChildWrite.js';
import { isInline } from './children/isInline.js';
import { currentBackend } from './connection.js';
import type { AnyModel } from './Model.js';
import { stateOf, type ModelState } from './ModelState.js';
import { RowWrite } from './RowWrite.js';
import { validateModel } from './validateModel.js';
import { validationError } from './validationError.js';

export interface SaveOptions extends Pick<WriteOptions, 'onProgress' | 'select'> {
  /** Fields and relations that are neither validated nor sent, such as those that the user may not set. */
  omit?: readonly string[];
  /** Whether the edits of stored related models are saved too. */
  withRelated?: boolean;
  /** By relation, how a form takes part in saving the children that it shows. */
  children?: ReadonlyMap<string, ChildOptions>;
}

export function backendOf(state: ModelState): Backend {
  if (!state.entity.isEntity)
    throw new TypeError(`${state.entity.name} needs the @entity decorator to be stored.`);
  return state.backend ?? currentBackend();
}

async function write(
  model: AnyModel,
  { omit = [], withRelated = false, select, onProgress, children }: SaveOptions,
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
  const inline = entity.relations.filter(isInline);
  const family =
    inline.length > 0
      ? new (await import('./children/FamilyWrite.js')).FamilyWrite(state, omit, withRelated, children)
      : undefined;
  const [isValid, nested] = await Promise.all([validateModel(model, names), family?.validate()]);
  if (!isValid || nested) throw validationError(entity, { ...state.problemsByName(names), ...nested });

  const own = new RowWrite(model, [...omit, ...inline.map(({ name }) => name)], [], withRelated);
  const { relations } = own;
  const input = { ...own.input, ...family?.input() };
  if (state.isStored && Object.keys(input).length === 0) return;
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
      .map(({ name }) => name)
      .concat(family?.replaced ?? []),
    ...(onProgress && { onProgress }),
  };
  const request = state.isStored
    ? backend.update(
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
    : backend.create(entity, [input], options);
  const [row] = await (family?.follow(request, backend) ?? request);
  runInAction(() => {
    own.settle(backend, family?.without(row) ?? row);
    family?.settle(backend);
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
