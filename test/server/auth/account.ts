import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Access } from '../../../src/security/Access.js';
import { allowedActions, grantsActions } from '../../../src/security/actionAccess.js';
import type { EntityRights } from '../../../src/security/EntityAccess.js';
import type { Core } from '../Core.js';
import type { Caller } from '../service/Caller.js';
import { mayInspect } from '../service/permissions.js';
import type { Scope } from '../service/Scope.js';

/** The signed-in user, as the protocol describes them. */
export function accountOf({ options }: Core, { user }: Caller) {
  if (!user) return null;
  const { email } = user as { email?: string };
  const hasBackendAccess = (group: string) =>
    options.groups?.find(({ name }) => name === group)?.hasBackendAccess ?? true;
  return {
    id: user.id,
    email,
    userName: email,
    groups: user.groups.map((name) => ({ name, hasBackendAccess: hasBackendAccess(name) })),
  };
}

const rightsOf = (access: Access, entity: EntityInfo): EntityRights => ({
  ...access.to(entity).rights,
  ...(grantsActions(entity) && { actions: [...allowedActions(access, entity).keys()] }),
});

/** All that the screens need before they show anything. It gives rights, not rules, so the user's hidden attributes stay hidden. */
export function sessionOf(scope: Scope) {
  const { core, caller, access } = scope;
  return {
    user: accountOf(core, caller),
    userEntity: caller.userEntity?.name,
    rights: Object.fromEntries(
      core.registry.entities.map((entity) => [entity.name, rightsOf(access, entity)]),
    ),
    // Arguments and fields that an earlier release would refuse.
    accepts: ['IGNORE_ACCENTS', 'displayOrder', 'actions'],
    lacks: [...(mayInspect(scope) ? [] : ['permissions']), ...(core.audit.changes ? [] : ['history'])],
  };
}
