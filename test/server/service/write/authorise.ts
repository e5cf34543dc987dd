import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { EntityError } from '../../../../src/query/EntityError.js';
import { isNone, leavesOf } from '../../../../src/query/filter.js';
import { groupsOf, type EntityAccess } from '../../../../src/security/EntityAccess.js';
import type { Grant } from '../../../../src/security/Grant.js';
import type { Scope } from '../Scope.js';
import type { Draft } from './Draft.js';
import { provisoOf } from './judgeFormulas.js';
import { judgeImages } from './judgeImages.js';
import { forbidden, readOnly, refuseAny } from './refusals.js';

export const DENIALS = {
  create: 'problem.mayNotCreate',
  update: 'problem.mayNotUpdate',
  delete: 'problem.mayNotDelete',
} as const;

/** Refuses at once a caller who may do this to no row at all. The answer is the same whichever rows they name. */
export function requireSomeRule(scope: Scope, entity: EntityInfo, action: keyof typeof DENIALS): void {
  if (!scope.access.to(entity).grants.some(({ acl }) => acl[action]))
    throw forbidden(scope, DENIALS[action], { entity: entity.label });
  requireWritable(scope, entity, action);
}

/** No rule binds the system, but a view or a role's rights do. */
export function requireWritable({ core }: Scope, entity: EntityInfo, action: keyof typeof DENIALS): void {
  if (core.tableOf(entity).bounds?.[action] === false) throw readOnly(entity);
}

/** The first field of a draft that a grant may not set. */
function lockedField(
  access: EntityAccess,
  grant: Grant,
  { entity, id, stored, after, changedFields }: Draft,
): string | undefined {
  const locked = changedFields.find((name) =>
    stored ? !access.mayChange(grant, name, stored.row) : grant.locked.has(name),
  );
  if (locked || !entity.isUser) return locked;
  // An id may mean something outside the database, so only those who manage users choose one.
  const mayChooseId = grant.acl.grantsGroups && !grant.acl.isVisitorAcl;
  if (!stored && id !== undefined && entity.options.key !== 'text' && !mayChooseId) return 'id';
  const [before, now] = [groupsOf(stored?.row), groupsOf(after)];
  // Where the groups are hidden, the answer must not depend on which of them the user has already.
  const isHidden = stored?.hidden.includes('groups') === true && changedFields.includes('groups');
  const moved = [...before, ...now].filter(
    (group) => isHidden || before.includes(group) !== now.includes(group),
  );
  return access.mayGrant(grant, moved) ? undefined : 'groups';
}

const outcomeOf = (action: 'create' | 'update') => (action === 'create' ? 'create' : 'updateTo');

/** Finds, for each draft, the grants that allow the stored row and all that the request sets. It refuses where there is none. */
export function authoriseRequest(
  scope: Scope,
  entity: EntityInfo,
  action: 'create' | 'update',
  drafts: readonly Draft[],
): void {
  if (scope.caller.isSystem) requireWritable(scope, entity, action);
  const access = scope.access.to(entity);
  const grants = access.grants.filter((grant) => !isNone(grant[outcomeOf(action)]));

  const judge = (draft: Draft): EntityError | undefined => {
    const entitled = grants.filter((grant) => draft.stored?.holds(grant.update) ?? true);
    const [first] = entitled;
    if (!first) return forbidden(scope, DENIALS[action], { entity: entity.label }, draft);
    draft.grants = scope.caller.isSystem
      ? entitled
      : entitled.filter((grant) => !lockedField(access, grant, draft));
    if (draft.grants.length > 0) return undefined;
    const name = lockedField(access, first, draft) ?? '';
    if (name === 'password' && access.isSelf(draft.after))
      return forbidden(scope, 'problem.ownPassword', {}, draft);
    const { label } = entity.findField(name) ?? entity.relation(name);
    return forbidden(scope, 'problem.mayNotSet', { field: label }, draft);
  };
  refuseAny(drafts.map(judge));
}

/** Keeps those of each draft's grants that allow what the row becomes, with what hooks have set. */
export async function authoriseResult(
  scope: Scope,
  entity: EntityInfo,
  action: 'create' | 'update',
  drafts: readonly Draft[],
): Promise<void> {
  const outcome = outcomeOf(action);
  const conditions = [...new Set(drafts.flatMap(({ grants }) => grants))].map((grant) => grant[outcome]);
  const allowsOutcome = await judgeImages(scope, entity, conditions, drafts);

  const judge = (draft: Draft): EntityError | undefined => {
    // What depends on values that are not known yet is left to `authoriseAsStored`.
    const isOpen = draft.unknown.size > 0;
    const image = isOpen ? { ...draft.after } : draft.after;
    for (const name of draft.unknown) image[name] = undefined;
    draft.grants = draft.grants.filter((grant) => {
      const proviso = provisoOf(entity, grant[outcome], (leaf) => allowsOutcome(leaf, image));
      if (proviso) draft.provisos.set(grant, proviso);
      return proviso ? !isNone(proviso) : (allowsOutcome(grant[outcome], image) ?? isOpen);
    });
    if (draft.grants.length > 0) return undefined;
    return forbidden(scope, 'problem.mayNotSave', { entity: entity.label }, draft);
  };
  refuseAny(drafts.map(judge));
}

/** Judges written rows again where the database has decided on a value that their rules read. */
export async function authoriseAsStored(
  scope: Scope,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  const outcome = drafts[0]?.stored ? 'updateTo' : 'create';
  const reads = (grant: Grant, { unknown }: Draft) =>
    leavesOf(grant[outcome]).some((leaf) => {
      if ('field' in leaf) return unknown.has(leaf.field);
      const relation = 'relation' in leaf ? entity.relation(leaf.relation) : undefined;
      return relation?.kind === 'belongsTo' && unknown.has(relation.field.name);
    });
  const open = drafts.filter((draft) => draft.grants.some((grant) => reads(grant, draft)));
  const conditions = [...new Set(open.flatMap(({ grants }) => grants))].map((grant) => grant[outcome]);
  const allowsOutcome = await judgeImages(scope, entity, conditions, open);
  refuseAny(
    open.map((draft) => {
      draft.grants = draft.grants.filter(
        (grant) =>
          !reads(grant, draft) || draft.provisos.has(grant) || allowsOutcome(grant[outcome], draft.after),
      );
      return draft.grants.length > 0
        ? undefined
        : forbidden(scope, 'problem.mayNotSave', { entity: entity.label }, draft);
    }),
  );
}
