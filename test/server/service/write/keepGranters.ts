import { sql } from 'kysely';
import type { Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { evaluate } from '../../../../src/query/evaluate.js';
import { ALL, isNone, oneOf } from '../../../../src/query/filter.js';
import type { Access } from '../../../../src/security/Access.js';
import { aclsOf, appliesTo } from '../../../../src/security/aclsOf.js';
import { groupsOf } from '../../../../src/security/EntityAccess.js';
import type { Core } from '../../Core.js';
import { callerOf } from '../Caller.js';
import { planOf } from '../Plan.js';
import { scan } from '../scan.js';
import type { Scope } from '../Scope.js';
import type { Mutation, RowChange } from './Mutation.js';
import { refusal, refuseAny } from './refusals.js';

/** A group that a user could give before a change, and cannot after it. */
interface Loss {
  change: RowChange;
  group: string;
}

const grantingAcls = ({ userEntities }: Core) =>
  userEntities.flatMap(aclsOf).filter(({ grantsGroups }) => grantsGroups?.length);

/** The groups that someone can give to a new or a stored user. */
function grantableWith({ userEntities }: Core, access: Access): string[] {
  return userEntities
    .flatMap((entity) => access.to(entity).grants)
    .filter(({ locked }) => !locked.has('groups'))
    .filter(({ create, update, updateTo }) => !isNone(create) || !(isNone(update) || isNone(updateTo)))
    .flatMap(({ acl }) => acl.grantsGroups ?? []);
}

function grantableBy(core: Core, entity: EntityInfo, user: Values | undefined): string[] {
  const principal = { groups: groupsOf(user) };
  if (user && !grantingAcls(core).some((acl) => appliesTo(acl, principal))) return [];
  return grantableWith(core, callerOf(core, user, user && entity).access);
}

function lossesOf(core: Core, change: RowChange): Loss[] {
  const { entity, before, after } = change;
  const could = entity.isUser && before ? grantableBy(core, entity, before) : [];
  // After a delete this leaves what a visitor can give, which needs no user.
  const can = could.length > 0 ? grantableBy(core, entity, after) : [];
  return [...new Set(could)].filter((group) => !can.includes(group)).map((group) => ({ change, group }));
}

/** The losses that no user makes up for. One whose server-wide filter leaves the changed user out is another tenant's. */
async function unmade(scope: Scope, losses: Loss[]): Promise<Loss[]> {
  const { core } = scope;
  const acls = grantingAcls(core).filter(({ grantsGroups }) =>
    losses.some(({ group }) => grantsGroups?.includes(group)),
  );
  const groups = acls.flatMap(({ group }) => group ?? []);
  const filter = acls.some(({ isVisitorAcl }) => isVisitorAcl) ? ALL : oneOf('groups', groups);
  let open = losses;
  for (const entity of core.userEntities) {
    for await (const page of scan(scope.asSystem, planOf(entity), { filter })) {
      for (const user of page) {
        const { access } = callerOf(core, user, entity);
        const grantable = grantableWith(core, access);
        const reaches = ({ entity: changed, before = {} }: RowChange) =>
          evaluate(access.scopeOf(changed), before, changed) !== false;
        open = open.filter(({ change, group }) => !(grantable.includes(group) && reaches(change)));
        if (open.length === 0) return open;
      }
    }
  }
  return open;
}

/** Refuses a mutation, once its rows are written, that leaves nobody who can give a group that somebody could give. */
export async function keepGranters({ scope, transaction, changes }: Mutation): Promise<void> {
  if (scope.caller.isSystem) return;
  const losses = changes.flatMap((change) => lossesOf(scope.core, change));
  if (losses.length === 0) return;
  // Such mutations take turns from here to their commit, or two admins could each count on the other to stay.
  await transaction.query(
    sql`select key from _entity_admin where key = 'format' ${sql.raw(transaction.dialect.lockRows)}`,
  );
  const first = new Map<RowChange, string>();
  for (const { change, group } of await unmade(scope, losses))
    if (!first.has(change)) first.set(change, group);
  refuseAny(
    [...first].map(([{ index }, group]) => refusal('FORBIDDEN', 'problem.lastGranter', { group }, index)),
  );
}
