import { ALL, type Filter } from '../query/filter.js';
import { isEmpty } from '../query/isEmpty.js';
import { parseOrder } from '../query/order.js';
import { parseCondition } from '../query/parseCondition.js';
import { withIds } from '../query/withIds.js';
import type { Id } from './Backend.js';
import { currentBackend } from './connection.js';
import { construct } from './construct.js';
import { defaultDisplayName } from './defaultDisplayName.js';
import { describe } from './EntityInfo.js';
import { hydrate } from './hydrate.js';
import { stateOf } from './ModelState.js';
import { checkOptions, QUERY_OPTIONS, type Query } from './Query.js';
import { backendOf, saveModel } from './saveModel.js';
import { selectionOf } from './selectionOf.js';
import { validateModel } from './validateModel.js';

export type AnyModel = Model<Id>;

export type ModelClass<T extends AnyModel = AnyModel> = new (...parameters: never[]) => T;

const filterOf = (modelClass: ModelClass, where: unknown) =>
  where === undefined ? ALL : parseCondition(describe(modelClass), where);

async function load<T extends AnyModel>(
  modelClass: ModelClass<T>,
  filter: Filter,
  query: Query<T>,
): Promise<T[]> {
  const entity = describe(modelClass);
  const { orderBy = [], skip, take, include } = query;
  for (const order of orderBy) parseOrder(entity, order);
  const backend = currentBackend();
  const { rows } = await backend.list(entity, {
    filter,
    orderBy,
    skip,
    take,
    select: selectionOf(entity, include),
  });
  return rows.map((row) => hydrate(entity, row, backend, modelClass) as T);
}

/**
 * The base of every model. `Key` is `number` for an entity with an integer key.
 *
 * @example
 * const project = new Project({ name: 'Atlas' });
 * await project.save();
 * const open = await Project.fetch({ where: { status: 'OPEN' } });
 */
export class Model<Key extends Id = string> {
  /** Unset until the model is saved, as `created` and `modified` are. */
  declare id: Key;
  declare created: Date;
  declare modified: Date;
  /** The id of the user who created the row. */
  declare owner?: string;

  /** `values` win over the class's field defaults. */
  constructor(values?: object) {
    return construct(this, new.target, Model, values ?? undefined);
  }

  static async fetch<T extends AnyModel>(this: ModelClass<T>, query: NoInfer<Query<T>> = {}): Promise<T[]> {
    checkOptions(query, QUERY_OPTIONS);
    return load(this, filterOf(this, query.where), query);
  }

  /** Gives undefined where there is no such row, or the user may not read it. */
  static async fetchById<T extends AnyModel>(
    this: ModelClass<T>,
    id: Id,
    query: NoInfer<Pick<Query<T>, 'include'>> = {},
  ): Promise<T | undefined> {
    checkOptions(query, ['include']);
    const [model] = await load(this, withIds(describe(this), [id]), query);
    return model;
  }

  static async count<T extends AnyModel>(
    this: ModelClass<T>,
    query: NoInfer<Pick<Query<T>, 'where'>> = {},
  ): Promise<number> {
    checkOptions(query, QUERY_OPTIONS);
    return currentBackend().count(describe(this), { filter: filterOf(this, query.where) });
  }

  /** Whether any value differs from the stored one or, before the first save, from its default. */
  get isDirty(): boolean {
    return stateOf(this).isDirty;
  }

  /** Whether the latest `validate` or `save` found anything. */
  get hasValidationError(): boolean {
    const state = stateOf(this);
    return state.entity.members.some(({ name }) => state.problemsOf(name).length > 0);
  }

  getErrorsForAttribute(name: string): string[] {
    return stateOf(this)
      .problemsOf(name)
      .map(({ message }) => message);
  }

  /** How lists, pickers and headings name this row. Override it to choose. */
  getDisplayName(): string {
    return defaultDisplayName(this);
  }

  /** Runs the validators, and resolves to whether all passed. */
  validate(): Promise<boolean> {
    return validateModel(this);
  }

  /** Validates, then creates the row or sends what changed. A refusal rejects with an `EntityError`. */
  async save(): Promise<this> {
    await saveModel(this);
    return this;
  }

  async delete(): Promise<void> {
    const state = stateOf(this);
    if (isEmpty(this.id))
      throw new Error(`This ${state.entity.name} has not been saved, so it cannot be deleted.`);
    await backendOf(state).delete(state.entity, [this.id]);
    state.isStored = false;
  }
}
