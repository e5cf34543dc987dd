import type { EntityInfo } from '../model/EntityInfo.js';
import { and, NONE, type Filter } from '../query/filter.js';
import type { AnyAcl, RuleName } from './aclsOf.js';

/** One ACL with its rules resolved for one user. */
export interface Grant extends Readonly<Record<RuleName, Filter>> {
  readonly acl: AnyAcl;
  readonly hidden: ReadonlySet<string>;
  /** What this ACL cannot change: its read-only and its hidden fields. */
  readonly locked: ReadonlySet<string>;
}

/** A navigation stands for its foreign key. */
function namesOf(entity: EntityInfo, names: readonly string[] = []): string[] {
  return names.map((name) => {
    const relation = entity.findRelation(name);
    return relation?.kind === 'belongsTo' ? relation.field.name : name;
  });
}

export function grantOf(
  entity: EntityInfo,
  acl: AnyAcl,
  scope: Filter,
  resolve: (acl: AnyAcl, rule: RuleName) => Filter,
): Grant {
  const rule = (name: RuleName) => (acl[name] ? and(scope, resolve(acl, name)) : NONE);
  const update = rule('update');
  const hidden = namesOf(entity, acl.hiddenFields);
  return {
    acl,
    read: rule('read'),
    create: rule('create'),
    update,
    updateTo: acl.updateTo === undefined ? update : rule('updateTo'),
    delete: rule('delete'),
    hidden: new Set(hidden),
    locked: new Set([...hidden, ...namesOf(entity, acl.readOnlyFields)]),
  };
}
