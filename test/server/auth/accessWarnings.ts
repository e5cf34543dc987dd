import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { sampleValuesOf } from '../../../src/model/sampleValuesOf.js';
import { standInOf } from '../../../src/model/standInOf.js';
import { evaluate } from '../../../src/query/evaluate.js';
import { leavesOf, type Filter } from '../../../src/query/filter.js';
import { Access } from '../../../src/security/Access.js';
import {
  aclsOf,
  appliesTo,
  CHECKS,
  RULES,
  type AnyAcl,
  type Principal,
} from '../../../src/security/aclsOf.js';
import { actionRulesOf } from '../../../src/security/actionAccess.js';
import type { Core } from '../Core.js';
import { idleActionWarnings } from '../service/actions/actionsOf.js';
import { attributesNamedIn, attributesReadBy } from './attributesReadBy.js';

const groupsServedBy = (...acls: AnyAcl[]) => acls.flatMap(({ group }) => group ?? []);

function unfiltered({ options: { filters = {} }, registry }: Core): string[] {
  const names = registry.entities.map(({ name }) => name).filter((name) => !Object.hasOwn(filters, name));
  if (Object.keys(filters).length === 0 || names.length === 0) return [];
  return [
    `\`filters\` has no filter for ${names.join(', ')}, so only their ACLs keep one tenant from another's rows. Give each a filter. If everyone is meant to share one, say so with \`${names[0]}: () => true\`.`,
  ];
}

/** Whether a condition can hold for a row whose field has another value than the present one. */
function admitsAnother(condition: Filter, row: Values, field: FieldInfo, present: unknown): boolean {
  const named = leavesOf(condition).flatMap((leaf) =>
    leaf.kind === 'in' && leaf.field === field.name ? leaf.values : [],
  );
  return [...sampleValuesOf(field), ...named].some(
    (value) =>
      !field.isSame(value, present) &&
      evaluate(condition, { ...row, [field.name]: value }, field.entity) !== false,
  );
}

/** Whether an ACL lets its users change a field of their own row or, if it is a visitor's, choose it on signing up. */
function letsChoose({ options: { filters = {} } }: Core, acl: AnyAcl, field: FieldInfo): boolean {
  const { entity } = field;
  const grantFor = (user: Principal | undefined) =>
    new Access(user, {
      scopeOf: () => (Object.hasOwn(filters, entity.name) ? filters[entity.name]?.(user) : true),
    })
      .to(entity)
      .grants.find((grant) => grant.acl === acl && !grant.locked.has(field.name));

  const signUp = acl.isVisitorAcl && grantFor(undefined);
  if (signUp && admitsAnother(signUp.create, {}, field, undefined)) return true;

  const values: Values = Object.fromEntries(
    entity.fields.map((each) => [each.name, sampleValuesOf(each)[0]]),
  );
  values.groups = groupsServedBy(acl);
  const grant = grantFor(standInOf(entity, (name) => values[name]) as unknown as Principal);
  // All that is known of the user's row is its id and groups, and that its references to users are to others.
  const row: Values = { id: values.id, groups: values.groups };
  for (const { name, reference } of entity.fields) {
    if (reference?.target === entity) row[name] = sampleValuesOf(entity.idField)[1];
  }
  return (
    grant !== undefined &&
    evaluate(grant.update, row, entity) !== false &&
    admitsAnother(grant.updateTo, row, field, values[field.name])
  );
}

/** By attribute, the first rule that reads it and that could give a user of the ACL `editor` more if it changed. */
function rulesAtStake({ options, registry }: Core, users: EntityInfo, editor: AnyAcl): Map<string, string> {
  const places = new Map<string, string>();
  const note = (place: string, names: string[]) => {
    for (const name of names) if (!places.has(name)) places.set(name, place);
  };
  const follow = (place: string, rule: (user: Principal) => unknown, groups: string[], code = rule) => {
    const { read, isUnconditional } = attributesReadBy(rule, users, groups);
    // As in `user.groups.includes('Admin') || …`, these groups may never get to the rest of the rule.
    if (read.size > 0 || !isUnconditional) note(place, [...read, ...attributesNamedIn(code)]);
  };

  for (const [name, filter] of Object.entries(options.filters ?? {}))
    follow(`filters.${name}`, filter, groupsServedBy(editor));
  for (const entity of registry.entities) {
    const whole = aclsOf(entity).filter(
      (acl) =>
        appliesTo(acl, { groups: groupsServedBy(editor) }) &&
        !acl.hiddenFields?.length &&
        !acl.readOnlyFields?.length,
    );
    for (const [index, acl] of aclsOf(entity).entries()) {
      // Whoever hands out another group decides on the rights of its members anyway.
      if (
        !editor.isVisitorAcl &&
        groupsServedBy(acl).some((group) => group !== editor.group && editor.grantsGroups?.includes(group))
      )
        continue;
      const place = `${entity.modelClass.name}.acls[${index}]`;
      for (const name of RULES) {
        const rule = acl[name];
        const hasAll = whole.some((other) => (other[name] ?? (name === 'updateTo' && other.update)) === true);
        if (typeof rule === 'function' && !hasAll)
          follow(`${place}.${name}`, (user) => rule.call(acl, user), groupsServedBy(editor, acl), rule);
      }
      for (const [name, rule] of Object.entries(actionRulesOf(entity, acl) ?? {})) {
        if (typeof rule === 'function' && !whole.some((other) => other.actions?.[name] === true))
          follow(
            `${place}.actions.${name}`,
            (user) => rule.call(acl, user),
            groupsServedBy(editor, acl),
            rule,
          );
      }
      for (const name of Object.values(CHECKS)) {
        const check = acl[name];
        if (check) note(`${place}.${name}`, attributesNamedIn(check));
      }
    }
  }
  return places;
}

function selfEditable(core: Core, users: EntityInfo): string[] {
  const warnings = new Map<string, string>();
  for (const [index, acl] of aclsOf(users).entries()) {
    if (!acl.update && !(acl.isVisitorAcl && acl.create)) continue;
    for (const [name, place] of rulesAtStake(core, users, acl)) {
      const [field, key] = [users.findField(name), `${users.name}.${name}`];
      if (!field || field.isSystem || field.isWriteOnly || name === 'groups') continue;
      if (warnings.has(key) || core.options.selfEditable?.includes(key) || !letsChoose(core, acl, field))
        continue;
      warnings.set(
        key,
        `${place} trusts the user's ${name}, but ${users.modelClass.name}.acls[${index}] lets users set their own. Add "${name}" to that ACL's \`readOnlyFields\`. If this is meant, add "${key}" to the server's \`selfEditable\`.`,
      );
    }
  }
  return [...warnings.values()];
}

/** Where the models and options give users more, or less, than their author is likely to have meant. */
export function accessWarnings(core: Core): string[] {
  return [
    ...unfiltered(core),
    ...core.userEntities.flatMap((users) => selfEditable(core, users)),
    ...idleActionWarnings(core),
  ];
}
