import type { Id } from '../../../../src/model/Backend.js';
import { isPointer } from '../../../../src/model/nestedRows.js';
import { problem } from '../../../../src/model/problems.js';
import type { HasMany, ManyToMany, ToMany } from '../../../../src/model/relations.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { deleteRows } from './deleteRows.js';
import type { Draft, Item } from './Draft.js';
import { checkBatch, type Mutation } from './Mutation.js';
import type { Child, Family, Parent } from './planChildren.js';
import { placeOf, refuseAny, Refusals } from './refusals.js';
import { saveNested, type Save } from './saveNested.js';
import { idsMatching, isStale, lockReadable, type Stored } from './storedRows.js';

/** A nested row as an item of the request, with its parent. */
interface ChildItem extends Item, Child {
  parent: Draft;
}

const itemsOf = ({ name }: ToMany, parents: readonly Parent[], part: 'given' | 'removed'): ChildItem[] =>
  parents.flatMap(({ draft, [part]: children }) =>
    children.map((child) => ({ ...child, ...draft.nested(name, child.row, child.at), parent: draft })),
  );

const leavingOf = (parents: readonly Parent[]) =>
  parents.flatMap(({ draft, leaving }) =>
    leaving.map((id) => ({ id, draft, index: draft.index, path: draft.path })),
  );

/** A row that is only pointed at has to be one that the caller may read. */
async function checkPointers({ scope }: Mutation, { relation, parents }: Family): Promise<void> {
  const pointed = ({ given }: Parent) => given.filter(({ row }) => isPointer(row)).map(({ id }) => id);
  const ids = parents.flatMap(pointed);
  checkBatch(scope, ids.length);
  const readable = await idsMatching(scope, relation.target, ids, scope.access.to(relation.target).read);
  for (const parent of parents) {
    if (!pointed(parent).every((id) => readable.has(id)))
      parent.draft.complain(relation.name, [problem('problem.reference')]);
  }
  refuseAny(parents.map(({ draft }) => draft.error));
}

/** A row with a `_version` was loaded from here. If it has gone since, its id must not make it anew. */
async function checkStillThere({ scope }: Mutation, { relation, parents }: Family): Promise<void> {
  const { target } = relation;
  const loaded = itemsOf(relation, parents, 'given').filter(
    ({ parent, row }) => parent.stored && !isEmpty(row.id) && !isEmpty(row._version),
  );
  checkBatch(scope, loaded.length);
  const stored = await lockReadable(
    scope,
    target,
    loaded.flatMap(({ id }) => id ?? []),
  );
  refuseAny(
    loaded
      .filter(({ id }) => !stored.has(id as Id))
      .map((item) => new EntityError('NOT_FOUND', `This ${target.label} no longer exists.`, placeOf(item))),
  );
}

/** The children to delete. They were found without a lock, so one may have gone or moved since. */
async function lockRemoved({ scope }: Mutation, relation: HasMany, parents: readonly Parent[]) {
  const { target, inverse } = relation;
  const named = itemsOf(relation, parents, 'removed').map((item) => ({ ...item, id: item.id as Id }));
  const stored = await lockReadable(
    scope,
    target,
    named.map(({ id }) => id),
  );
  const removed = named.filter(({ id, parent }) => stored.get(id)?.row[inverse.field.name] === parent.id);
  refuseAny(
    removed
      .filter(({ id, row }) => !isEmpty(row._version) && isStale(stored.get(id) as Stored, row._version))
      .map(
        (item) =>
          new EntityError(
            'CONFLICT',
            `This ${target.label} has been changed since it was loaded.`,
            placeOf(item),
          ),
      ),
  );
  return removed;
}

/** Runs steps in turn, and goes on after invalid rows, so that the problems of all rows are told at once. */
async function gatherProblems(steps: readonly (() => Promise<unknown>)[]): Promise<void> {
  const invalid: EntityError[] = [];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      if (error instanceof Refusals && error.code === 'VALIDATION') invalid.push(...error.all);
      else if (invalid.length === 0) throw error;
      // After a refusal, another error may be no more than its consequence.
      else break;
    }
  }
  refuseAny(invalid);
}

async function saveOwned(
  mutation: Mutation,
  relation: HasMany,
  parents: readonly Parent[],
  save: Save,
): Promise<void> {
  const { name, target, inverse } = relation;
  const key = inverse.field.name;
  const items = itemsOf(relation, parents, 'given').map((item) => ({
    ...item,
    input: { ...item.row, [inverse.name]: undefined, [key]: item.parent.id },
  }));
  // A child that moves between two parents of this request does not leave.
  const staying = new Set(items.map(({ id }) => id));
  const leaving = leavingOf(parents).filter(({ id }) => !staying.has(id));
  const cannotStandAlone =
    inverse.field.constraints.required ||
    inverse.onDelete === 'cascade' ||
    mutation.scope.core.registry.isJoin(target);
  const removed = await lockRemoved(mutation, relation, parents);
  await deleteRows(mutation, target, [...removed, ...(cannotStandAlone ? leaving : [])]);
  if (!cannotStandAlone)
    await save(
      target,
      leaving.map(({ id, draft }) => draft.nested(name, { id, [key]: null })),
      'update',
    );
  // New rows come last, so that they can take the unique values that the others give up.
  const groups = [items.filter(({ id }) => id !== undefined), items.filter(({ id }) => id === undefined)];
  await gatherProblems(
    groups.filter(({ length }) => length > 0).map((group) => () => saveNested(save, target, group)),
  );
}

async function saveLinked(
  mutation: Mutation,
  relation: ManyToMany,
  parents: readonly Parent[],
  save: Save,
): Promise<void> {
  const { name, target, join } = relation;
  const written = itemsOf(relation, parents, 'given').filter(({ row }) => !isPointer(row));
  const ids = await saveNested(save, target, written);
  const savedAs = new Map(written.map(({ row }, at) => [row, ids[at]]));
  const links = parents.flatMap(({ draft, given, linked }) =>
    [...new Map(given.map(({ row, id, at }) => [savedAs.get(row) ?? id, at]))]
      .filter(([id]) => !linked.has(id))
      .map(([id, at]) =>
        draft.nested(name, { [join.from.field.name]: draft.id, [join.to.field.name]: id }, at),
      ),
  );
  const named = parents.flatMap(({ draft, removed, linked }) =>
    removed.flatMap(({ row, id, at }) =>
      (linked.get(id) ?? []).map((link) => ({ ...draft.nested(name, row, at), id: link })),
    ),
  );
  const stored = await lockReadable(
    mutation.scope,
    join.entity,
    named.map(({ id }) => id),
  );
  // Adding first keeps a rule that looks at these links from failing half way through a swap.
  await save(join.entity, links, 'create');
  await deleteRows(mutation, join.entity, [
    ...named.filter(({ id }) => stored.has(id)),
    ...leavingOf(parents),
  ]);
}

/** The parents have been written. */
export async function saveChildren(mutation: Mutation, family: Family, save: Save): Promise<void> {
  const { relation, parents } = family;
  await checkPointers(mutation, family);
  await checkStillThere(mutation, family);
  await (relation.kind === 'hasMany'
    ? saveOwned(mutation, relation, parents, save)
    : saveLinked(mutation, relation, parents, save));
}
