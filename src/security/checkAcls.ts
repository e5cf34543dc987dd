import type { EntityInfo } from '../model/EntityInfo.js';
import type { Registry } from '../model/Registry.js';
import { upperFirst } from '../model/naming.js';
import { parseCondition } from '../query/parseCondition.js';
import { aclsOf, ACTIONS, CHECKS, groupsNamedBy, RULES, type AnyAcl, type Principal } from './aclsOf.js';

const FIELD_LISTS = ['hiddenFields', 'readOnlyFields'] as const;
const KEYS = new Set<string>([
  'group',
  'isVisitorAcl',
  'grantsGroups',
  ...RULES,
  'actions',
  ...Object.values(CHECKS),
  ...FIELD_LISTS,
]);

/** Runs a rule for users without attributes, which is enough to see the names in its condition. */
export function checkRule(
  entity: EntityInfo,
  place: string,
  rule: (user: Principal) => unknown,
  groups: readonly string[],
): void {
  for (const user of [{ groups: [] }, { groups }]) {
    let condition: unknown;
    try {
      condition = rule(user);
    } catch {
      // The rule needs a real user's attributes; it is checked again each time that it is used.
      continue;
    }
    try {
      parseCondition(entity, condition);
    } catch (error) {
      throw entity.mistake(place, `is wrong: ${(error as Error).message.replace(/\.$/, '')}`);
    }
  }
}

function checkAcl(entity: EntityInfo, acl: AnyAcl, place: string, groups: readonly string[]): void {
  // C#Bot's ACL classes have such methods, and would grant nothing. Beside its rule, one is a helper.
  const foreign = ACTIONS.find((action) => `can${upperFirst(action)}` in acl && acl[action] === undefined);
  if (foreign) {
    throw entity.mistake(
      place,
      `has can${upperFirst(foreign)}(), which is never called. Write the rules read, create, update and delete, as in { group: '${acl.group ?? 'Admin'}', ${foreign}: true }`,
    );
  }
  if (!acl.isVisitorAcl && !acl.group) throw entity.mistake(place, 'needs a `group` or `isVisitorAcl`');
  // A class instance may have members of its own; in a plain object, a stray key is a typing error.
  const stray =
    Object.getPrototypeOf(acl) === Object.prototype && Object.keys(acl).find((key) => !KEYS.has(key));
  if (stray)
    throw entity.mistake(place, `has the unknown key "${stray}". Its keys are ${[...KEYS].join(', ')}`);
  if (acl.grantsGroups && !entity.isUser)
    throw entity.mistake(place, 'has `grantsGroups`, which is for classes that extend UserModel');
  for (const list of FIELD_LISTS) {
    for (const name of acl[list] ?? []) {
      if (!entity.findField(name) && !entity.findRelation(name))
        throw entity.mistake(`${place}.${list}`, `names the unknown field "${name}"`);
      if (name === 'id' && list === 'hiddenFields')
        throw entity.mistake(`${place}.${list}`, 'cannot hide "id"');
    }
  }
  for (const name of RULES) {
    const rule = acl[name];
    if (typeof rule === 'function')
      checkRule(entity, `${place}.${name}`, (user) => rule.call(acl, user), groups);
    else if (rule !== undefined && typeof rule !== 'boolean')
      throw entity.mistake(`${place}.${name}`, 'must be a boolean, or a function that returns a condition');
  }
}

/** Throws on a mistake in any ACL, naming its class and place. */
export function checkAcls({ entities }: Registry): void {
  const notAList = entities.find((entity) => !Array.isArray(aclsOf(entity)));
  if (notAList) throw notAList.mistake('acls', 'must be a list');
  const groups = groupsNamedBy(entities);
  for (const entity of entities)
    aclsOf(entity).forEach((acl, index) => checkAcl(entity, acl, `acls[${index}]`, groups));
}
