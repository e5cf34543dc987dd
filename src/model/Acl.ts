import type { Condition } from '../query/condition.js';
import type { CrudService } from './CrudService.js';
import type { AnyModel, ModelClass } from './Model.js';
import type { UserModel } from './UserModel.js';

/** `true` for every row, or a function from the user to the rows meant. In a visitor ACL the user may be undefined. */
export type Rule<T, U = UserModel> = boolean | ((user: U) => Condition<T> | boolean);

/** One row of a write. A create has no `before` and a delete has no `after`. */
export interface Change<T> {
  before?: T;
  after?: T;
  changedFields: string[];
}

export interface CheckContext {
  /** The data as the whole request leaves it, inside its transaction and without ACLs. */
  database: CrudService;
  /** Every change of the request, to any entity. */
  changes: readonly (Change<AnyModel> & { model: ModelClass })[];
}

/** `true` allows. A string refuses and is shown as the reason. */
export type Check<T, U = UserModel> = (
  user: U,
  changes: Change<T>[],
  context: CheckContext,
) => boolean | string | Promise<boolean | string>;

/**
 * What one group may do to the rows of an entity. What is absent is not allowed, and ACLs add up.
 *
 * @example
 * static acls: Acl<Project, Employee>[] = [
 *   { group: 'Employee', read: (user) => ({ departmentId: user.departmentId }), hiddenFields: ['budget'] },
 * ];
 */
export interface Acl<T = AnyModel, U = UserModel> {
  group?: string;
  /** Applies to everyone, signed in or not. */
  isVisitorAcl?: boolean;
  read?: Rule<T, U>;
  create?: Rule<T, U>;
  update?: Rule<T, U>;
  /** What the row may become. Default: `update`. */
  updateTo?: Rule<T, U>;
  delete?: Rule<T, U>;
  /** By name, the rows on which the model's `actions` may be run. They have to be readable, but not updatable. */
  actions?: Readonly<Record<string, Rule<T, U> | undefined>>;
  hiddenFields?: readonly (keyof T)[];
  readOnlyFields?: readonly (keyof T)[];
  /**
   * On a user entity: the groups that this ACL may give and take. It deletes, and changes the sign-in details of, only
   * users who have no other group.
   */
  grantsGroups?: readonly string[];
  /** Checks run on the server only, after the rules have passed. */
  checkCreate?: Check<T, U>;
  checkUpdate?: Check<T, U>;
  checkDelete?: Check<T, U>;
}
