import type { EntityInfo } from '../model/EntityInfo.js';
import { and, NONE, type Filter } from '../query/filter.js';
import type { Action, AnyAcl, RuleName } from './aclsOf.js';

/** One ACL with its rules resolved for one user. */
export interface Grant extends Readonly<Record<RuleName, Filter>> {
  readonly acl: AnyAcl;
  readonly hidden: ReadonlySet<string>;
  /** What this ACL cannot change: its read-only and its hidden fields. */
  readonly locked: ReadonlySet<string>;
  /** What it can set on a new row but not change. */
  readonly kept: readonly string[];
}

/** What the storage of an entity allows, whatever its ACLs say. */
export interface Bounds extends Readonly<Record<Action, boolean>> {
  /** The fields that nobody can set. */
  readonly fixedFields: readonly string[];
  /** The fields that can be set only on a new row. */
  readonly keptFields: readonly string[];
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
  bounds?: Bounds,
): Grant {
  const rule = (name: RuleName) =>
    acl[name] && bounds?.[name === 'updateTo' ? 'update' : name] !== false
      ? and(scope, resolve(acl, name))
      : NONE;
  const update = rule('update');
  const hidden = namesOf(entity, acl.hiddenFields);
  const fixed = [...entity.formulaFields.map(({ name }) => name), ...(bounds?.fixedFields ?? [])];
  return {
    acl,
    read: rule('read'),
    create: rule('create'),
    update,
    updateTo: acl.updateTo === undefined ? update : rule('updateTo'),
    delete: rule('delete'),
    hidden: new Set(hidden),
    kept: bounds?.keptFields ?? [],
    locked: new Set([...hidden, ...namesOf(entity, acl.readOnlyFields), ...fixed]),
  };
}
