import type { Change } from '../../src/model/Acl.js';
import type { CrudService } from '../../src/model/CrudService.js';
import type { AnyModel, ModelClass } from '../../src/model/Model.js';
import type { UserModel } from '../../src/model/UserModel.js';

/** What every hook and action is given. */
export interface HookContext<U = UserModel> {
  /** The CRUD service without ACLs, inside the write's transaction. The history credits its writes to `user`. */
  database: CrudService;
  /** Undefined for a visitor and for `server.system`. */
  user: U | undefined;
}

export interface SaveContext<T, U = UserModel> extends HookContext<U> {
  /** The row as it was stored. Undefined for a new row. */
  before: T | undefined;
  /** The fields that the write changes, and the relations in which it nests rows. */
  changedFields: string[];
}

/** The instance of the class that an action names as its `input`. */
type InputOf<Action> = Action extends { input: ModelClass<infer Input> }
  ? Input
  : 'input' extends keyof Action
    ? AnyModel & Record<string, unknown>
    : undefined;

/** `Actions` is the type of the model's `static actions`. */
export interface Hooks<T, U = UserModel, Actions = Record<string, { input?: unknown }>> {
  /** Runs before a row is validated and written. What it sets on the row is saved. */
  beforeSave?(row: T, context: SaveContext<T, U>): unknown;
  /** Runs once the row and the rows nested in it are written, before the commit. */
  afterSave?(row: T, context: SaveContext<T, U>): unknown;
  /** Runs while the row, and all that its deletion cascades to, is still stored. */
  beforeDelete?(row: T, context: HookContext<U>): unknown;
  /** Runs once after the commit, with all the rows of this entity that the transaction changed. */
  afterCommit?(changes: Change<T>[], context: HookContext<U>): unknown;
  /** What each of the model's `actions` does to a row. */
  actions?: {
    [Name in keyof Actions]?: (
      row: T,
      context: HookContext<U> & { input: InputOf<Actions[Name]> },
    ) => unknown;
  };
}

/** An item of the server's option `hooks`. */
export interface ModelHooks {
  readonly model: ModelClass;
  readonly hooks: object;
}

/** Hooks as the server's own code handles them, without the app's types. */
export type AnyHooks = Omit<Hooks<AnyModel, unknown>, 'actions'> & {
  actions?: Record<string, (row: AnyModel, context: HookContext<unknown> & { input: unknown }) => unknown>;
};

/**
 * Gives a model code that runs on the server for each of its writes. `user` has the class that the model's
 * `acls` are typed with, or the one that you name, as in `hooks<Order, Employee>(Order, …)`.
 *
 * @example
 * const orders = hooks(Order, {
 *   async beforeSave(order, { before, database }) {
 *     if (!before) order.number = await database.nextNumber('order');
 *   },
 * });
 * await createServer({ models, database: 'data/app.db', hooks: [orders] });
 */
export function hooks<T extends AnyModel, U = UserModel, Actions = Record<string, { input?: unknown }>>(
  model: ModelClass<T> & {
    acls?: readonly (object & { checkCreate?(user: U, ...rest: never[]): unknown })[];
    actions?: Actions;
  },
  definition: NoInfer<Hooks<T, U, Actions>>,
): ModelHooks {
  return { model, hooks: definition };
}
