import type { Id, Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { badQuery, quote, type EntityError } from '../../../src/query/EntityError.js';
import type { Filter } from '../../../src/query/filter.js';
import { named } from '../../../src/query/path.js';
import { notFound } from '../errors.js';
import { hasSaveHooks } from './hooks/saveHooks.js';
import type { Plan, SecuredRow } from './Plan.js';
import { readByIds } from './readRows.js';
import type { Scope } from './Scope.js';
import { readable } from './selectRows.js';
import { requireSomeRule } from './write/authorise.js';
import { deleteRows } from './write/deleteRows.js';
import { mutate } from './write/mutate.js';
import { checkBatch, type Mutation } from './write/Mutation.js';
import type { Item } from './write/Draft.js';
import { Refusals } from './write/refusals.js';
import { saveRows } from './write/saveRows.js';
import { lockRows } from './write/storedRows.js';

export type WriteAction = 'create' | 'update';

function checkRequest(scope: Scope, entity: EntityInfo, action: WriteAction | 'delete', rows: unknown): void {
  requireSomeRule(scope, entity, action);
  if (!Array.isArray(rows))
    throw badQuery(`${action} takes a list of ${action === 'delete' ? 'ids' : 'rows'} of ${entity.name}.`);
  checkBatch(scope, rows.length);
}

function mergedRelations(entity: EntityInfo, names: readonly (string | null)[]): Set<string> {
  return new Set(
    names.map((name) => {
      const relation = named(entity.relations, name ?? '');
      if (!relation) throw badQuery(`${entity.name} has no relation ${quote(name)} to merge.`);
      return relation.name;
    }),
  );
}

const itemsOf = (rows: readonly unknown[]) => rows.map((input, index) => ({ input, index, path: [] }));

/** Creates or updates rows in one transaction, and gives them back as the plan says. */
export async function writeRows(
  scope: Scope,
  action: WriteAction,
  plan: Plan,
  rows: readonly unknown[],
  mergeReferences: readonly (string | null)[] = [],
): Promise<SecuredRow[]> {
  const { entity } = plan;
  checkRequest(scope, entity, action, rows);
  scope.circumstances.meter?.beforeWrite(rows.length);
  scope.circumstances.meter?.holdValue(rows);
  const merged = mergedRelations(entity, mergeReferences);
  return mutate(
    scope,
    entity,
    (mutation) => saveRows(mutation, entity, itemsOf(rows), action, merged),
    (inside, ids) => readByIds(inside, plan, ids),
  );
}

/** Whether saving a row runs hooks: its own, or those of the links and rows that it nests. */
function runsHooks({ core }: Scope, entity: EntityInfo, row: unknown): boolean {
  const nested = entity.relations
    .filter(({ name }) => (row as Values | null)?.[name] !== undefined)
    .flatMap((relation) => (relation.kind === 'manyToMany' ? relation.join.entity : relation.target));
  return hasSaveHooks(core, entity) || nested.some((other) => core.hooksOf(other).length > 0);
}

/**
 * Writes the rows that are allowed and valid, and gives the refusal of each other one, with its `index`. `ids` has a
 * written row's id at its index. A surrounding transaction stays usable.
 */
export async function writeGoodRows(
  scope: Scope,
  action: WriteAction,
  entity: EntityInfo,
  rows: readonly unknown[],
): Promise<{ ids: Map<number, Id>; refusals: EntityError[] }> {
  checkRequest(scope, entity, action, rows);
  const ids = new Map<number, Id>();
  const refusals = new Map<number | undefined, EntityError>();
  async function writeGood(batch: readonly Item[]): Promise<void> {
    for (let items = batch; items.length > 0; items = items.filter(({ index }) => !refusals.has(index))) {
      try {
        const write = (mutation: Mutation) => saveRows(mutation, entity, items, action);
        const saved = await mutate(scope, entity, write, (_inside, written) => written);
        return items.forEach(({ index }, at) => ids.set(index, saved[at] as Id));
      } catch (error) {
        if (!(error instanceof Refusals)) throw error;
        for (const refusal of error.all) refusals.set(refusal.index, refusal);
      }
    }
  }
  // A refusal undoes its whole batch. Alone, no row's hooks run twice, or see what a refused row's have written.
  const isAlone = scope.core.hasHooks && rows.some((row) => runsHooks(scope, entity, row));
  const items = itemsOf(rows);
  for (const batch of isAlone ? items.map((item) => [item]) : [items]) await writeGood(batch);
  return { ids, refusals: [...refusals.values()] };
}

export async function deleteByIds(
  scope: Scope,
  entity: EntityInfo,
  given: readonly unknown[],
): Promise<{ id: Id }[]> {
  checkRequest(scope, entity, 'delete', given);
  scope.circumstances.meter?.beforeWrite(given.length);
  const targets = given.map((value, index) => {
    const id = entity.idField.toOperand(value) as Id | undefined;
    if (id === undefined) throw notFound(index);
    return { id, index };
  });
  const remove = async (mutation: Mutation) => {
    await deleteRows(mutation, entity, targets);
    return [...new Set(targets.map(({ id }) => id))];
  };
  return mutate(scope, entity, remove, (_inside, ids) => ids.map((id) => ({ id })));
}

/** Gives all the readable rows that match a filter the same values or, without values, deletes them. */
export async function writeMatching(
  scope: Scope,
  entity: EntityInfo,
  filter: Filter,
  values?: Values,
): Promise<void> {
  requireSomeRule(scope, entity, values ? 'update' : 'delete');
  await scope.circumstances.meter?.beforeRead();
  const write = async (mutation: Mutation) => {
    const ids = (await lockRows(mutation.scope, entity, readable(scope, entity, filter))).map(
      ({ row }) => row.id,
    );
    checkBatch(scope, ids.length);
    scope.circumstances.meter?.beforeWrite(ids.length);
    if (values) scope.circumstances.meter?.holdValue(values, ids.length);
    if (values) await saveRows(mutation, entity, itemsOf(ids.map((id) => ({ ...values, id }))), 'update');
    else
      await deleteRows(
        mutation,
        entity,
        ids.map((id, index) => ({ id, index })),
      );
    return ids;
  };
  await mutate(scope, entity, write, () => undefined);
}
