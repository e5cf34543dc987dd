import type { Backend, DataRow, Id } from '../../model/Backend.js';
import { isRemoval, severalChildren } from '../../model/nestedRows.js';
import { problem } from '../../model/problems.js';
import type { HasMany } from '../../model/relations.js';
import { uniqueKeysOf } from '../../model/uniqueKeysOf.js';
import { validationError } from '../../model/validationError.js';
import { EntityError } from '../../query/EntityError.js';
import { ALL, and, equal, oneOf } from '../../query/filter.js';
import { isEmpty } from '../../query/isEmpty.js';
import { nestedError } from '../../query/nestedErrors.js';
import type { Item } from './Journal.js';

/** What has to be written for one parent's nested rows. Each id has its key's type. */
interface ChildPlan {
  /** The children that are there now, with their unique values. */
  stored: Map<unknown, DataRow>;
  changed: Item[];
  added: Item[];
  /** The children that are named for deletion. */
  removed: Item[];
  /** The children that are not among those given, where those are to be all. */
  leaving: Item[];
}

/** Compares a parent's nested rows with its stored children. */
export async function planChildren(
  backend: Backend,
  relation: HasMany,
  parent: Item & { id: Id },
  items: readonly Item[],
  isMerged: boolean,
): Promise<ChildPlan> {
  const { target, inverse, isList } = relation;
  const key = inverse.field.name;
  const idOf = ({ row }: Item) => (isEmpty(row.id) ? undefined : (target.idField.coerce(row.id) ?? row.id));
  const named = items.flatMap(({ row }) => (target.idField.coerce(row.id) as Id | undefined) ?? []);
  const { rows } = await backend.list(target, {
    filter: and(equal(key, parent.id), isMerged || !isList ? ALL : oneOf('id', named)),
    select: {
      fields: uniqueKeysOf(target).flatMap(({ field, within }) => [field, ...within].map(({ name }) => name)),
    },
  });
  const stored = new Map<unknown, DataRow>(rows.map((row) => [row.id, row]));
  const ids = items.map(idOf);

  let isWhole = isMerged;
  if (!isList) {
    const [only] = items;
    const isSettled = rows.length === 0 || (only && (isRemoval(only.row) || stored.has(ids[0])));
    if (!isSettled && rows.length > 1) throw severalChildren(relation, parent.index, parent.path);
    isWhole = !isSettled && (!only || isMerged || ids[0] !== undefined);
    if (only && !isSettled && !isWhole) {
      // A row without `id` stands for the child that is there, and one whose `id` is null is a new one.
      if (only.row.id === null)
        throw nestedError(
          validationError(target, { [key]: [problem('problem.unique')] }),
          only.path,
          only.index,
        );
      ids[0] = rows[0]?.id;
    }
  }

  const strangers = named.filter((id) => !stored.has(id));
  const takesKeys = target.options.isKeyGiven ?? target.options.key === 'text';
  const elsewhere = takesKeys
    ? await backend.list(target, { filter: oneOf('id', strangers), select: { fields: [] } })
    : undefined;
  const plan: ChildPlan = { stored, changed: [], added: [], removed: [], leaving: [] };
  for (const [at, item] of items.entries()) {
    const id = ids[at];
    const own = Object.entries(item.row).filter(
      ([name, value]) => value !== undefined && name !== key && name !== inverse.name,
    );
    const row = { ...Object.fromEntries(own), id, ...(!stored.has(id) && { [key]: parent.id }) };
    if (isRemoval(item.row)) {
      if (stored.has(id)) plan.removed.push({ ...item, row: { id } });
    } else if (id !== undefined && !stored.has(id) && item.row._version !== undefined) {
      // A `_version`, even an empty one, marks a row that was loaded as this parent's child.
      throw new EntityError('NOT_FOUND', `This ${target.label} has been deleted or moved.`, {
        index: item.index,
        rowPath: item.path,
      });
    } else {
      const isNew =
        id === undefined || (!stored.has(id) && elsewhere?.rows.every((other) => other.id !== id));
      (isNew ? plan.added : plan.changed).push({ ...item, row });
    }
  }
  const kept = new Set(ids);
  if (isWhole)
    plan.leaving = rows.filter(({ id }) => !kept.has(id)).map(({ id }) => ({ ...parent, row: { id } }));
  return plan;
}
