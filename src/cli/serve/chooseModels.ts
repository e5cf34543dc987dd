import type { Acl } from '../../model/Acl.js';
import { entity } from '../../model/decorators.js';
import { describe, type EntityInfo } from '../../model/EntityInfo.js';
import type { ModelClass } from '../../model/Model.js';
import { Registry } from '../../model/Registry.js';
import { UserModel } from '../../model/UserModel.js';
import { groupsNamedBy } from '../../security/aclsOf.js';

/** The exports of one model file. */
export type ModelModule = Readonly<Record<string, unknown>>;

export interface ChosenModels {
  models: ModelClass[];
  /** The entity that holds the first admin. */
  users: ModelClass<UserModel>;
  /** The groups that let the first admin see the tables. */
  groups: string[];
  notes: string[];
}

/** The name in `databases` of the one that holds a read-only admin's user and sessions. */
export const IN_MEMORY = 'memory';

function modelsIn(modules: readonly ModelModule[]): readonly ModelClass[] {
  const listed = modules.find((module) => 'models' in module);
  if (listed) return listed.models as ModelClass[];
  return modules
    .flatMap((module) => Object.values(module))
    .filter((value): value is ModelClass => typeof value === 'function' && describe(value).isEntity);
}

/** Whether a user can be made from an email address and a password alone, in a table that is the server's. */
function canHoldAdmin({ isUser, options, fields, modelClass }: EntityInfo): boolean {
  if (!isUser || options.table !== undefined || (options.isKeyGiven ?? options.key === 'text')) return false;
  const blank = new modelClass() as unknown as Record<string, unknown>;
  return fields.every(
    ({ name, constraints }) =>
      !constraints.required || ['email', 'password', 'groups'].includes(name) || blank[name] !== undefined,
  );
}

function adminUsers(others: readonly EntityInfo[], groups: string[], isWritable: boolean) {
  const taken = others.flatMap(({ name, plural }) => [name.toLowerCase(), plural.toLowerCase()]);
  let name = 'AdminUser';
  for (let number = 2; [name, `${name}s`].some((each) => taken.includes(each.toLowerCase())); number++)
    name = `AdminUser${number}`;
  const grantsGroups = [...new Set([...groups, ...groupsNamedBy(others)])];
  class AdminUser extends UserModel {
    // Users that are kept in memory would be gone after the next start, so nobody is offered to make any.
    static acls: Acl<AdminUser>[] = isWritable
      ? groups.map((group) => ({ group, read: true, create: true, update: true, delete: true, grantsGroups }))
      : [];
  }
  entity(name, 'Admin user', isWritable ? {} : { database: IN_MEMORY })(AdminUser);
  return AdminUser;
}

/** The models that `serve` runs. The server and the page both call this, and so agree on them. */
export function chooseModels(modules: readonly ModelModule[], isWritable: boolean): ChosenModels {
  const { entities } = new Registry(modelsIn(modules));
  if (entities.length === 0)
    throw new Error('There are no models. Export a list named `models`, or classes with @entity.');
  const leftOut = isWritable ? [] : entities.filter(({ options }) => options.table === undefined);
  const kept = entities.filter((each) => !leftOut.includes(each));
  if (kept.length === 0)
    throw new Error('No model has the option `table`. Add --write to let the server keep tables for them.');
  for (const { entity: from, name, target } of kept.flatMap(({ relations }) => relations)) {
    if (leftOut.includes(target))
      throw from.mistake(name, `leads to ${target.name}, which has no \`table\` and so needs --write`);
  }
  const named = groupsNamedBy(kept);
  const groups = named.length === 0 || named.includes('Admin') ? ['Admin'] : named;
  const models = kept.map(({ modelClass }) => modelClass);
  const own = kept.find(canHoldAdmin)?.modelClass as ModelClass<UserModel> | undefined;
  const users = own ?? adminUsers(kept, groups, isWritable);
  const notes = leftOut
    .filter(({ isUser }) => !isUser)
    .map(({ name }) => `${name} has no \`table\`, so it is left out unless you add --write.`);
  if (named.length === 0) notes.push('No model has `acls` for a group, so the admin may see nothing.');
  return { models: own ? models : [...models, users], users, groups, notes };
}
