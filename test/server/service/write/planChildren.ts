import type { Id, Values } from '../../../../src/model/Backend.js';
import { isRemoval, severalChildren } from '../../../../src/model/nestedRows.js';
import type { ToMany } from '../../../../src/model/relations.js';
import { and, oneOf } from '../../../../src/query/filter.js';
import { passageOf } from '../../../../src/security/secureFilter.js';
import { linksOf } from '../../sql/filterSql.js';
import type { Draft } from './Draft.js';
import { checkBatch, type Mutation } from './Mutation.js';
import { refuseAny } from './refusals.js';
import { selectFields } from './storedRows.js';

/** A nested row, with its position in the list that was sent. */
export interface Child {
  row: Values;
  /** Undefined where the row has no id, or none that could be a key. */
  id: Id | undefined;
  at: number | undefined;
}

/** What a request says of one relation to children, for one parent. */
export interface Parent {
  draft: Draft;
  given: Child[];
  /** The children that the caller sees there now, each with the rows that hold its links: itself, or join rows. */
  linked: Map<unknown, Id[]>;
  /** The linked children that are to be deleted. Others that a request names have gone, for all that it may know. */
  removed: Child[];
  /** The rows that hold the links to take away, as their children are not among those given. */
  leaving: Id[];
}

export interface Family {
  relation: ToMany;
  parents: Parent[];
}

const childrenOf = (draft: Draft, relation: ToMany): Child[] =>
  (draft.children.get(relation) ?? []).map((row, at) => ({
    row,
    id: (relation.target.idField.coerce(row.id) ?? undefined) as Id | undefined,
    at: relation.isList ? at : undefined,
  }));

/** The links that the caller can see, by parent: all of them, or only those to the children that are `named`. */
async function loadLinks(
  { scope }: Mutation,
  relation: ToMany,
  parentIds: readonly Id[],
  named: readonly Id[] | undefined,
): Promise<Map<unknown, Parent['linked']>> {
  const { through, to } = passageOf(scope.access, relation);
  const { back, filter } = linksOf(relation, { filter: to, through });
  const parentKey = back.field.name;
  const childKey = relation.kind === 'hasMany' ? 'id' : relation.join.to.field.name;
  const concerned = and(oneOf(parentKey, parentIds), ...(named ? [oneOf(childKey, named)] : []), filter);
  const links = await selectFields(scope, back.entity, concerned, [parentKey, childKey]);
  checkBatch(scope, links.length);
  const byParent = new Map(parentIds.map((id): [unknown, Parent['linked']] => [id, new Map()]));
  for (const link of links) {
    const linked = byParent.get(link[parentKey]);
    linked?.set(link[childKey], [...(linked.get(link[childKey]) ?? []), link.id]);
  }
  return byParent;
}

/**
 * Settles what is given for a `@hasOne`, and tells whether the child that is there has to leave. A row without `id`
 * stands for that child. One whose `id` is null is a new row, which the foreign key's uniqueness refuses beside it.
 */
function settleOnlyChild(
  draft: Draft,
  relation: ToMany,
  child: Child | undefined,
  linked: Parent['linked'],
  isMerged: boolean,
): boolean {
  if (linked.size === 0 || (child && (isRemoval(child.row) || linked.has(child.id)))) return false;
  if (linked.size > 1) refuseAny([severalChildren(relation, draft.index, draft.path)]);
  if (!child || isMerged || child.id !== undefined) return true;
  if (child.row.id === undefined) {
    [child.id] = linked.keys() as Iterable<Id>;
    child.row = { ...child.row, id: child.id };
  }
  return false;
}

async function planFamily(
  mutation: Mutation,
  relation: ToMany,
  drafts: readonly Draft[],
  isMerged: boolean,
): Promise<Family> {
  const sent = drafts.map((draft) => ({ draft, children: childrenOf(draft, relation) }));
  const seen = sent.filter(({ draft }) => draft.stored?.hidden.includes(relation.name) === false);
  const links = await loadLinks(
    mutation,
    relation,
    seen.map(({ draft }) => draft.id as Id),
    isMerged || !relation.isList
      ? undefined
      : seen.flatMap(({ children }) => children.flatMap(({ id }) => id ?? [])),
  );
  const parents = sent.map(({ draft, children }): Parent => {
    const linked = links.get(draft.id) ?? new Map<unknown, Id[]>();
    const isWhole = relation.isList
      ? isMerged
      : settleOnlyChild(draft, relation, children[0], linked, isMerged);
    const named = new Set<unknown>(children.map(({ id }) => id));
    const given = children.filter(({ row }) => !isRemoval(row));
    const removed = children.filter(({ row, id }) => isRemoval(row) && linked.has(id));
    const leaving = isWhole ? [...linked].flatMap(([id, holders]) => (named.has(id) ? [] : holders)) : [];
    const isChanged =
      !links.has(draft.id) || leaving.length + removed.length > 0 || given.some(({ id }) => !linked.has(id));
    if (draft.stored && isChanged) draft.changedFields.push(relation.name);
    return { draft, given, linked, removed, leaving };
  });
  return { relation, parents };
}

/** Compares nested rows with the links that the caller can see. Links that they cannot see are left alone. */
export async function planChildren(
  mutation: Mutation,
  drafts: readonly Draft[],
  merged: ReadonlySet<string>,
): Promise<Family[]> {
  const families: Family[] = [];
  for (const relation of new Set(drafts.flatMap(({ children }) => [...children.keys()]))) {
    const parents = drafts.filter(({ children }) => children.has(relation));
    families.push(await planFamily(mutation, relation, parents, merged.has(relation.name)));
  }
  return families;
}
