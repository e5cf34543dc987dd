import type { EntityInfo } from '../model/EntityInfo.js';
import { declaredActionsOf, parseActions, type ActionInfo } from '../model/parseActions.js';
import { and, isNone, NONE, or, type Filter } from '../query/filter.js';
import { isRecord } from '../query/isRecord.js';
import type { Access } from './Access.js';
import { aclsOf, type AnyAcl, type Principal } from './aclsOf.js';
import type { EntityAccess } from './EntityAccess.js';
import { secureFilter } from './secureFilter.js';
import { seesInputsOf } from './seesInputsOf.js';

/** An ACL's `actions`. A class may have a member of that name for itself, which names none of the model's. */
export function actionRulesOf(entity: EntityInfo, acl: AnyAcl): AnyAcl['actions'] {
  const { actions } = acl;
  if (actions === undefined || Object.getPrototypeOf(acl) === Object.prototype) return actions;
  const declared = declaredActionsOf(entity);
  const isMeant = isRecord(actions) && isRecord(declared);
  return isMeant && Object.keys(actions).some((name) => Object.hasOwn(declared, name)) ? actions : undefined;
}

export const grantsActions = (entity: EntityInfo): boolean =>
  aclsOf(entity).some((acl) => actionRulesOf(entity, acl) !== undefined);

/** What an ACL says of an action, as a function of the user. Undefined where it does not allow it. */
export function ruleOf(
  { entity, name }: ActionInfo,
  acl: AnyAcl,
): ((user: Principal | undefined) => unknown) | undefined {
  const rules = actionRulesOf(entity, acl) ?? {};
  const rule = Object.hasOwn(rules, name) && rules[name];
  return rule ? (user) => (typeof rule === 'function' ? rule.call(acl, user) : rule) : undefined;
}

/** The rows on which one ACL lets a user run an action, whatever its `when` says. */
export function grantedBy(access: Access, action: ActionInfo, acl: AnyAcl): Filter {
  const { entity, name } = action;
  const rule = ruleOf(action, acl);
  // Rows that cannot be updated cannot be locked either.
  if (!rule || access.options.boundsOf?.(entity)?.update === false) return NONE;
  return and(
    access.scopeOf(entity),
    access.run(entity, `rule for "${name}"`, () => rule(access.user)),
  );
}

/** Which of the readable rows one user may run an action on. */
export interface ActionAccess {
  /** Those that a rule allows. */
  granted: Filter;
  /** Those on which the user sees all that `when` reads. On others, the answer would give a hidden value away. */
  seen: Filter;
  /** Those that meet `when`, both as they are and as the user sees them. */
  ready: Filter;
  /** Those for which all three hold. */
  allowed: Filter;
}

export function accessToAction(access: Access, action: ActionInfo): ActionAccess {
  const { entity, when } = action;
  const granted = or(...access.to(entity).grants.map(({ acl }) => grantedBy(access, action, acl)));
  const seen = seesInputsOf(access, entity, when);
  const secured = secureFilter(access, entity, when);
  const ready = JSON.stringify(secured) === JSON.stringify(when) ? when : and(when, secured);
  return { granted, seen, ready, allowed: and(granted, seen, ready) };
}

const known = new WeakMap<EntityAccess, ReadonlyMap<string, Filter>>();

/** The actions that a user may run on some rows, each with those rows. */
export function allowedActions(access: Access, entity: EntityInfo): ReadonlyMap<string, Filter> {
  const own = access.to(entity);
  let allowed = known.get(own);
  if (!allowed) {
    const actions = grantsActions(entity) && !isNone(own.read) ? [...parseActions(entity).values()] : [];
    const all = actions.map((action) => [action.name, accessToAction(access, action).allowed] as const);
    known.set(own, (allowed = new Map(all.filter(([, rows]) => !isNone(rows)))));
  }
  return allowed;
}
