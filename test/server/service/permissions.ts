import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { findAction } from '../../../src/model/Actions.js';
import type { ActionInfo } from '../../../src/model/parseActions.js';
import { badQuery, EntityError, quote } from '../../../src/query/EntityError.js';
import { ALL, isAll, isNone, oneOf, type Filter } from '../../../src/query/filter.js';
import { withIds } from '../../../src/query/withIds.js';
import {
  aclsOf,
  ACTIONS,
  appliesTo,
  CHECKS,
  groupsNamedBy,
  type Action,
  type AnyAcl,
  type RuleName,
} from '../../../src/security/aclsOf.js';
import { accessToAction, grantedBy, ruleOf } from '../../../src/security/actionAccess.js';
import type { Access } from '../../../src/security/Access.js';
import { describeRule } from '../../../src/security/describeRule.js';
import type {
  AclDescription,
  Explanation,
  ExplanationQuery,
  PermissionMatrix,
  Phrase,
} from '../../../src/security/permissions.js';
import type { Core } from '../Core.js';
import { notFound, signInNeeded } from '../errors.js';
import { actionsOf } from './actions/actionsOf.js';
import { callerOf } from './Caller.js';
import { plainRow, planOf } from './Plan.js';
import type { Scope } from './Scope.js';
import { selectRows } from './selectRows.js';
import { idsMatching } from './write/storedRows.js';

export function mayInspect({ core, caller }: Scope): boolean {
  const group = core.options.permissionsGroup;
  return group !== undefined && caller.user?.groups.includes(group) === true;
}

function requireInspector(scope: Scope): void {
  if (!mayInspect(scope))
    throw scope.caller.user
      ? new EntityError('FORBIDDEN', 'You may not see the permissions.')
      : signInNeeded();
}

export function entityNamed({ registry }: Core, name: unknown): EntityInfo {
  const entity = registry.find(String(name));
  if (!entity) throw badQuery(`There is no entity ${quote(name)}.`);
  return entity;
}

const hasCheck = (acl: AnyAcl, action: Action) => action !== 'read' && acl[CHECKS[action]] !== undefined;

function phraseOfRule(core: Core, entity: EntityInfo, acl: AnyAcl, name: RuleName): Phrase {
  const rule = acl[name];
  const phrase = describeRule(
    entity,
    (user) => (typeof rule === 'function' ? rule.call(acl, user) : rule),
    core.userEntities,
  );
  if (name !== 'delete' || !acl.grantsGroups || phrase.kind === 'never') return phrase;
  const within: Phrase = {
    kind: 'compare',
    subject: entity.field('groups').label,
    comparison: acl.grantsGroups.length > 0 ? 'within' : 'isNull',
    values: acl.grantsGroups.map((text) => ({ kind: 'text', text })),
  };
  return phrase.kind === 'always' ? within : { kind: 'and', items: [phrase, within] };
}

const phraseOfGrant = (core: Core, action: ActionInfo, acl: AnyAcl): Phrase =>
  describeRule(action.entity, ruleOf(action, acl) ?? (() => false), core.userEntities);

const phraseOfWhen = ({ entity, name }: ActionInfo): Phrase =>
  describeRule(entity, () => findAction(entity, name)?.when ?? true, []);

const groupOf = (acl: AnyAcl) => (acl.isVisitorAcl ? null : (acl.group ?? null));

function describeAcl(core: Core, entity: EntityInfo, acl: AnyAcl): AclDescription {
  const phrase = (name: RuleName) => phraseOfRule(core, entity, acl, name);
  const labels = (names: readonly string[] = []) =>
    names.map((name) => (entity.findField(name) ?? entity.relation(name)).label);
  const granted = actionsOf(core, entity).filter((action) => ruleOf(action, acl));
  return {
    group: groupOf(acl),
    read: phrase('read'),
    create: phrase('create'),
    update: phrase('update'),
    delete: phrase('delete'),
    ...(acl.updateTo !== undefined && { updateTo: phrase('updateTo') }),
    ...(granted.length > 0 && {
      actions: Object.fromEntries(granted.map((action) => [action.name, phraseOfGrant(core, action, acl)])),
    }),
    checks: ACTIONS.filter((action) => hasCheck(acl, action)),
    hiddenFields: labels(acl.hiddenFields),
    readOnlyFields: labels(acl.readOnlyFields),
    grantsGroups: [...(acl.grantsGroups ?? [])],
  };
}

export function permissionMatrix(scope: Scope): PermissionMatrix {
  requireInspector(scope);
  const { core } = scope;
  const { entities } = core.registry;
  return {
    groups: [
      ...new Set([...(core.options.groups ?? []).map(({ name }) => name), ...groupsNamedBy(entities)]),
    ],
    entities: entities.map((entity) => {
      const filter = core.options.filters?.[entity.name];
      const acls = aclsOf(entity).map((acl) => describeAcl(core, entity, acl));
      const actions = actionsOf(core, entity).map((action) => ({
        name: action.name,
        label: action.label,
        when: phraseOfWhen(action),
      }));
      return {
        name: entity.name,
        ...(filter && { scope: describeRule(entity, filter, core.userEntities) }),
        acls,
        ...(actions.length > 0 && { actions }),
      };
    }),
  };
}

/** The whole of a row that the inspector may read. Asking about any other would tell them of it. */
async function inspected(scope: Scope, entity: EntityInfo, id: unknown) {
  const [seen] = await selectRows(scope, planOf(entity, { fields: [] }), { filter: withIds(entity, [id]) });
  const plan = planOf(entity);
  const [row] = seen ? await selectRows(scope.asSystem, plan, { filter: oneOf('id', [seen.id]) }) : [];
  if (!row) throw notFound();
  return plainRow(plan, row);
}

/** Whose access is asked about, and whether a condition holds for the row in question. */
interface Case {
  subject: Access;
  holds: (condition: Filter) => Promise<boolean>;
}

type Reasons = Pick<Explanation, 'acls' | 'when'>;

const outcomeOf = (isMember: boolean, hasRule: boolean, allows: boolean) =>
  !isMember ? 'notMember' : !hasRule ? 'noRule' : allows ? 'allows' : 'conditionFails';

async function explainRule(
  core: Core,
  entity: EntityInfo,
  action: Action,
  row: Values,
  { subject, holds }: Case,
): Promise<Reasons> {
  const access = subject.to(entity);
  const acls: Explanation['acls'] = [];
  for (const acl of aclsOf(entity)) {
    const grant = access.grants.find((candidate) => candidate.acl === acl);
    const allows =
      grant !== undefined &&
      (await holds(grant[action])) &&
      (action !== 'update' || !isNone(grant.updateTo)) &&
      (action !== 'delete' || access.mayDelete(grant, row, () => true));
    acls.push({
      group: groupOf(acl),
      outcome: outcomeOf(grant !== undefined, Boolean(acl[action]), allows),
      condition: phraseOfRule(core, entity, acl, action),
      hasCheck: hasCheck(acl, action),
    });
  }
  return { acls };
}

async function explainAction(core: Core, action: ActionInfo, { subject, holds }: Case): Promise<Reasons> {
  const acls: Explanation['acls'] = [];
  for (const acl of aclsOf(action.entity)) {
    const isMember = appliesTo(acl, subject.user);
    const allows = isMember && (await holds(grantedBy(subject, action, acl)));
    acls.push({
      group: groupOf(acl),
      outcome: outcomeOf(isMember, ruleOf(action, acl) !== undefined, allows),
      condition: phraseOfGrant(core, action, acl),
      hasCheck: false,
    });
  }
  if (isAll(action.when)) return { acls };
  const { seen, ready } = accessToAction(subject, action);
  const outcome = !(await holds(seen)) ? 'hidden' : (await holds(ready)) ? 'holds' : 'fails';
  return { acls, when: { condition: phraseOfWhen(action), outcome } };
}

/** `action` is one of the four that every entity has, or the name of one of the model's own. */
export async function explain(
  scope: Scope,
  query: Omit<ExplanationQuery, 'action' | 'actionName'> & { action: string },
): Promise<Explanation> {
  requireInspector(scope);
  const { core } = scope;
  const entity = entityNamed(core, query.entity);
  const own = actionsOf(core, entity);
  const action =
    ACTIONS.find((name) => name === query.action) ?? own.find(({ name }) => name === query.action);
  if (!action) {
    const names = [...ACTIONS, ...own.map(({ name }) => name)];
    throw badQuery(`${quote(query.action)} is not an action. Use one of: ${names.join(', ')}.`);
  }
  const userEntity = query.user && entityNamed(core, query.user.entity);
  if (userEntity && !userEntity.isUser) throw badQuery(`${userEntity.name} is not a user entity.`);
  const subject = callerOf(
    core,
    userEntity && (await inspected(scope, userEntity, query.user?.id)),
    userEntity,
  ).access;
  const row = action === 'create' ? undefined : await inspected(scope, entity, query.id);
  const holds = async (condition: Filter) =>
    row ? (await idsMatching(scope, entity, [row.id], condition)).size > 0 : !isNone(condition);

  const reasons = await (typeof action === 'string'
    ? explainRule(core, entity, action, row ?? {}, { subject, holds })
    : explainAction(core, action, { subject, holds }));
  const isReadable = await holds(row ? subject.to(entity).read : ALL);
  const isGranted = reasons.acls.some(({ outcome }) => outcome === 'allows');
  const allowed = isReadable && isGranted && (reasons.when?.outcome ?? 'holds') === 'holds';
  return { allowed, isReadable, isInScope: await holds(subject.scopeOf(entity)), ...reasons };
}
