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

/** All that the screens need before they show anything. It gives rights, not rules, so the user's hidden attributes stay hidden. */
export function sessionOf(scope: Scope) {
  const { core, caller, access } = scope;
  return {
    user: accountOf(core, caller),
    userEntity: caller.userEntity?.name,
    rights: Object.fromEntries(
      core.registry.entities.map((entity) => [entity.name, access.to(entity).rights]),
    ),
    // Arguments that an earlier release would refuse.
    accepts: ['IGNORE_ACCENTS', 'displayOrder'],
    lacks: [...(mayInspect(scope) ? [] : ['permissions']), ...(core.audit.changes ? [] : ['history'])],
  };
}
