import type { Id, Values } from '../../../../src/model/Backend.js';
import { problem } from '../../../../src/model/problems.js';
import type { HasMany, ManyToMany, ToMany } from '../../../../src/model/relations.js';
import { and, oneOf } from '../../../../src/query/filter.js';
import { passageOf } from '../../../../src/security/secureFilter.js';
import { linksOf } from '../../sql/filterSql.js';
import { deleteRows } from './deleteRows.js';
import { isPointer, type Draft } from './Draft.js';
import { checkBatch, type Mutation } from './Mutation.js';
import { refuseAny } from './refusals.js';
import { saveNested, type Save } from './saveNested.js';
import { idsMatching, selectFields } from './storedRows.js';

/** What a request says of one to-many relation, for one parent. */
interface Parent {
  draft: Draft;
  given: Values[];
  /** The children that the caller sees there now. */
  linked: Set<unknown>;
  /** The rows that hold the links to take away: children, or join rows. */
  leaving: Id[];
}

interface Family {
  relation: ToMany;
  parents: Parent[];
}

const childIdOf = ({ target }: ToMany, row: Values) => target.idField.coerce(row.id);

async function planFamily(
  { scope }: Mutation,
  relation: ToMany,
  drafts: readonly Draft[],
  isMerged: boolean,
): Promise<Family> {
  const { through, to } = passageOf(scope.access, relation);
  const { back, filter } = linksOf(relation, { filter: to, through });
  const [parentKey, childKey] = [
    back.field.name,
    relation.kind === 'hasMany' ? 'id' : relation.join.to.field.name,
  ];
  const parents = drafts.map((draft): Parent => ({
    draft,
    given: draft.children.get(relation) ?? [],
    linked: new Set(),
    leaving: [],
  }));
  const seen = parents.filter(({ draft }) => draft.stored?.hidden.includes(relation.name) === false);
  const byId = new Map(
    seen.map((parent) => [
      parent.draft.id,
      { parent, kept: new Set(parent.given.map((row) => childIdOf(relation, row))) },
    ]),
  );
  const named = [...byId.values()]
    .flatMap(({ kept }) => [...kept])
    .filter((id) => id !== undefined && id !== null) as Id[];

  const concerned = and(
    oneOf(parentKey, [...byId.keys()] as Id[]),
    ...(isMerged ? [] : [oneOf(childKey, named)]),
    filter,
  );
  const links = await selectFields(scope, back.entity, concerned, [parentKey, childKey]);
  checkBatch(scope, links.length);
  for (const link of links) {
    const found = byId.get(link[parentKey] as Id);
    found?.parent.linked.add(link[childKey]);
    if (found && !found.kept.has(link[childKey])) found.parent.leaving.push(link.id);
  }
  for (const { draft, given, linked, leaving } of parents) {
    const isChanged =
      !byId.has(draft.id) || leaving.length > 0 || given.some((row) => !linked.has(childIdOf(relation, row)));
    if (draft.stored && isChanged) draft.changedFields.push(relation.name);
  }
  return { relation, parents };
}

/** Compares nested lists with the links that the caller can see. Links that they cannot see are left alone. */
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

/** A row that is only pointed at has to be one that the caller may read. */
async function checkPointers(mutation: Mutation, { relation, parents }: Family): Promise<void> {
  const { scope } = mutation;
  const pointed = ({ given }: Parent) => given.filter(isPointer).map((row) => childIdOf(relation, row));
  const ids = parents.flatMap(pointed);
  checkBatch(scope, ids.length);
  const readable = await idsMatching(scope, relation.target, ids, scope.access.to(relation.target).read);
  for (const parent of parents) {
    if (!pointed(parent).every((id) => readable.has(id)))
      parent.draft.complain(relation.name, [problem('problem.reference')]);
  }
  refuseAny(parents.map(({ draft }) => draft.error));
}

const leavingOf = (parents: readonly Parent[]) =>
  parents.flatMap(({ draft, leaving }) => leaving.map((id) => ({ id, draft })));

async function saveOwned(
  mutation: Mutation,
  relation: HasMany,
  parents: readonly Parent[],
  save: Save,
): Promise<void> {
  const { name, target, inverse } = relation;
  const key = inverse.field.name;
  const items = parents.flatMap(({ draft, given }) =>
    given.map((row) => draft.nested(name, { ...row, [inverse.name]: undefined, [key]: draft.id })),
  );
  // A child that moves between two parents of this request does not leave.
  const staying = new Set(items.map(({ input }) => childIdOf(relation, input as Values)));
  const leaving = leavingOf(parents).filter(({ id }) => !staying.has(id));
  const cannotStandAlone =
    inverse.field.constraints.required ||
    inverse.onDelete === 'cascade' ||
    mutation.scope.core.registry.isJoin(target);
  if (cannotStandAlone)
    await deleteRows(
      mutation,
      target,
      leaving.map(({ id, draft }) => ({ id, index: draft.index })),
    );
  else
    await save(
      target,
      leaving.map(({ id, draft }) => draft.nested(name, { id, [key]: null })),
      'update',
    );
  await saveNested(save, target, items);
}

async function saveLinked(
  mutation: Mutation,
  relation: ManyToMany,
  parents: readonly Parent[],
  save: Save,
): Promise<void> {
  const { name, target, join } = relation;
  const written = parents.flatMap(({ draft, given }) =>
    given.filter((row) => !isPointer(row)).map((row) => draft.nested(name, row)),
  );
  const ids = await saveNested(save, target, written);
  const savedAs = new Map(written.map(({ input }, at) => [input, ids[at]]));
  const links = parents.flatMap(({ draft, given, linked }) =>
    [...new Set(given.map((row) => savedAs.get(row) ?? childIdOf(relation, row)))]
      .filter((id) => !linked.has(id))
      .map((id) => draft.nested(name, { [join.from.field.name]: draft.id, [join.to.field.name]: id })),
  );
  // Adding first keeps a rule that looks at these links from failing half way through a swap.
  await save(join.entity, links, 'create');
  await deleteRows(
    mutation,
    join.entity,
    leavingOf(parents).map(({ id, draft }) => ({ id, index: draft.index })),
  );
}

/** The parents have been written. */
export async function saveChildren(mutation: Mutation, family: Family, save: Save): Promise<void> {
  const { relation, parents } = family;
  await checkPointers(mutation, family);
  await (relation.kind === 'hasMany'
    ? saveOwned(mutation, relation, parents, save)
    : saveLinked(mutation, relation, parents, save));
}
