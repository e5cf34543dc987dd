import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { badQuery, EntityError, quote } from '../../../src/query/EntityError.js';
import { ALL, isNone, oneOf, type Filter } from '../../../src/query/filter.js';
import { withIds } from '../../../src/query/withIds.js';
import {
  aclsOf,
  ACTIONS,
  CHECKS,
  groupsNamedBy,
  type Action,
  type AnyAcl,
  type RuleName,
} from '../../../src/security/aclsOf.js';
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

const groupOf = (acl: AnyAcl) => (acl.isVisitorAcl ? null : (acl.group ?? null));

function describeAcl(core: Core, entity: EntityInfo, acl: AnyAcl): AclDescription {
  const phrase = (name: RuleName) => phraseOfRule(core, entity, acl, name);
  const labels = (names: readonly string[] = []) =>
    names.map((name) => (entity.findField(name) ?? entity.relation(name)).label);
  return {
    group: groupOf(acl),
    read: phrase('read'),
    create: phrase('create'),
    update: phrase('update'),
    delete: phrase('delete'),
    ...(acl.updateTo !== undefined && { updateTo: phrase('updateTo') }),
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
      return {
        name: entity.name,
        ...(filter && { scope: describeRule(entity, filter, core.userEntities) }),
        acls,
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

export async function explain(scope: Scope, query: ExplanationQuery): Promise<Explanation> {
  requireInspector(scope);
  const { core } = scope;
  const { action } = query;
  if (!ACTIONS.includes(action))
    throw badQuery(`${quote(action)} is not an action. Use one of: ${ACTIONS.join(', ')}.`);
  const entity = entityNamed(core, query.entity);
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

  const access = subject.to(entity);
  const acls: Explanation['acls'] = [];
  for (const acl of aclsOf(entity)) {
    const grant = access.grants.find((candidate) => candidate.acl === acl);
    const allows =
      grant &&
      (await holds(grant[action])) &&
      (action !== 'update' || !isNone(grant.updateTo)) &&
      (action !== 'delete' || access.mayDelete(grant, row ?? {}, () => true));
    const outcome = !grant ? 'notMember' : !acl[action] ? 'noRule' : allows ? 'allows' : 'conditionFails';
    acls.push({
      group: groupOf(acl),
      outcome,
      condition: phraseOfRule(core, entity, acl, action),
      hasCheck: hasCheck(acl, action),
    });
  }
  const isReadable = await holds(row ? access.read : ALL);
  const allowed = isReadable && acls.some(({ outcome }) => outcome === 'allows');
  return { allowed, isReadable, isInScope: await holds(subject.scopeOf(entity)), acls };
}
