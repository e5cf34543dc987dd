import type { Acl } from '../model/Acl.js';
import type { EntityInfo } from '../model/EntityInfo.js';

/** The user as a rule sees them: their row, with the names of their groups. */
export interface Principal {
  readonly id?: string | number;
  readonly groups: readonly string[];
}

/** An ACL as the library handles it, without its entity's and user's types. */
export type AnyAcl = Acl<Record<string, unknown>, Principal | undefined>;

export type Action = 'read' | 'create' | 'update' | 'delete';

export const ACTIONS: readonly Action[] = ['read', 'create', 'update', 'delete'];

export const RULES = ['read', 'create', 'update', 'updateTo', 'delete'] as const;
export type RuleName = (typeof RULES)[number];

export const aclsOf = (entity: EntityInfo): readonly AnyAcl[] =>
  (entity.modelClass as { acls?: AnyAcl[] }).acls ?? [];

export const appliesTo = (acl: AnyAcl, user: Principal | undefined): boolean =>
  acl.isVisitorAcl === true || (acl.group !== undefined && user?.groups.includes(acl.group) === true);

/** Every group that the models' ACLs name. */
export function groupsNamedBy(entities: readonly EntityInfo[]): string[] {
  return [
    ...new Set(entities.flatMap(aclsOf).flatMap((acl) => [acl.group ?? [], acl.grantsGroups ?? []].flat())),
  ];
}

export const CHECKS = { create: 'checkCreate', update: 'checkUpdate', delete: 'checkDelete' } as const;
