import type { Values } from '../../../src/model/Backend.js';
import { describe, type EntityInfo } from '../../../src/model/EntityInfo.js';
import { hydrate } from '../../../src/model/hydrate.js';
import { Model } from '../../../src/model/Model.js';
import { ALL } from '../../../src/query/filter.js';
import { Access } from '../../../src/security/Access.js';
import type { Principal } from '../../../src/security/aclsOf.js';
import { EntityAccess } from '../../../src/security/EntityAccess.js';
import { grantOf } from '../../../src/security/Grant.js';
import type { Core } from '../Core.js';

/** Whom the service works for. */
export interface Caller {
  readonly access: Access;
  /** Undefined for a visitor and for the system. */
  readonly user: Principal | undefined;
  readonly userEntity: EntityInfo | undefined;
  /** The app's own code, which no ACL or limit binds. */
  readonly isSystem: boolean;
}

class SystemAccess extends Access {
  override to(entity: EntityInfo): EntityAccess {
    const acl = { read: true, create: true, update: true, delete: true };
    return new EntityAccess(entity, undefined, [grantOf(entity, acl, ALL, () => ALL)]);
  }
}

export const SYSTEM: Caller = {
  access: new SystemAccess(undefined),
  user: undefined,
  userEntity: undefined,
  isSystem: true,
};

function entityOfUser({ userEntities }: Core, user: object): EntityInfo | undefined {
  if (user instanceof Model) return describe(user.constructor);
  const fitting = userEntities.filter((entity) =>
    Object.keys(user).every(
      (key) => key === '_version' || (entity.findField(key) ?? entity.findRelation(key)),
    ),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** `user` is a user's row or model, or nothing for a visitor. Rules get it as a model, so that they can use its methods. */
export function callerOf(
  core: Core,
  user?: object | null,
  userEntity = user ? entityOfUser(core, user) : undefined,
): Caller {
  let principal: Principal | undefined;
  if (user) {
    const row: Values = { ...user, groups: (user as Values).groups ?? [], password: undefined };
    if (!Array.isArray(row.groups)) throw new TypeError('A user needs `groups`, a list of names.');
    principal = (user instanceof Model
      ? user
      : userEntity
        ? hydrate(userEntity, row)
        : row) as unknown as Principal;
  }
  const { filters } = core.options;
  const scopeOf = (entity: EntityInfo) =>
    filters && Object.hasOwn(filters, entity.name) ? filters[entity.name]?.(principal) : true;
  return {
    access: new Access(principal, {
      scopeOf,
      boundsOf: (entity) => core.tableOf(entity).bounds,
      onError: core.onError,
    }),
    user: principal,
    userEntity,
    isSystem: false,
  };
}
