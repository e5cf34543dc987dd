import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { BelongsTo } from '../../../../src/model/relations.js';
import { and, equal, not, oneOf } from '../../../../src/query/filter.js';
import { notFound } from '../../errors.js';
import { deleteSql } from '../../sql/writeSql.js';
import { SYSTEM } from '../Caller.js';
import { beforeDelete } from '../hooks/beforeDelete.js';
import { MOST_HOOK_DEPTH } from '../hooks/callHook.js';
import { countRows } from '../selectRows.js';
import { requireWritable } from './authorise.js';
import { Draft } from './Draft.js';
import { releases } from './DraftConditions.js';
import { endSessionsOf } from './endSessionsOf.js';
import { deleteInExisting } from './existing/deleteInExisting.js';
import { prepareDeletes } from './existing/prepareDeletes.js';
import { dropFiles } from './files.js';
import type { Mutation, RowChange } from './Mutation.js';
import { forbidden, refusal, refuseAny, type Place } from './refusals.js';
import { saveDrafts } from './saveDrafts.js';
import { formulasOf, isShownToApp, lockReadable, lockRows, selectFields, type Stored } from './storedRows.js';
import { compareWithStored } from './updateRows.js';
import { retireIds } from './userIds.js';

/** The rows to delete, by entity and id. */
type Doomed = Map<EntityInfo, Map<Id, RowChange>>;

/** The grants that allow a row's deletion, where that needs no judging. */
type Settled = (entity: EntityInfo, id: Id) => RowChange['grants'] | undefined;

/** A view that shows a row does not hold on to it. */
const referencesTo = ({ scope: { core } }: Mutation, entity: EntityInfo) =>
  core.registry
    .referencesTo(entity)
    .filter((reference) => core.tableOf(reference.entity).existing?.facts.kind !== 'view');

/** Adds rows, and all that they cascade to. Nothing is written yet, so every rule sees the data as it was. */
async function condemn(
  mutation: Mutation,
  doomed: Doomed,
  entity: EntityInfo,
  rows: readonly [Stored, Place][],
  settled: Settled,
): Promise<void> {
  const { scope } = mutation;
  const known = doomed.get(entity) ?? new Map<Id, RowChange>();
  const added = rows.filter(([{ row }]) => !known.has(row.id));
  if (added.length === 0) return;
  if (scope.caller.isSystem) requireWritable(scope, entity, 'delete');
  doomed.set(entity, known);
  mutation.admit(added.filter(([{ row }]) => !settled(entity, row.id)).length);
  const ids = added.map(([{ row }]) => row.id);
  const formulas = isShownToApp(scope, entity) ? await formulasOf(scope, entity, ids) : undefined;
  const access = scope.access.to(entity);
  refuseAny(
    added.map(([{ row, holds, isReadable }, place]) => {
      const allowed = settled(entity, row.id);
      const grants = allowed ?? access.grants.filter((grant) => access.mayDelete(grant, row, holds));
      known.set(row.id, {
        entity,
        action: 'delete',
        id: row.id,
        index: place.index,
        path: place.path,
        before: formulas?.size ? { ...row, ...formulas.get(row.id) } : row,
        changedFields: [],
        grants,
      });
      if (allowed) return undefined;
      if (!isReadable) return forbidden(scope, 'problem.inUseByOthers', {}, place);
      return grants.length > 0
        ? undefined
        : forbidden(scope, 'problem.mayNotDelete', { entity: entity.label }, place);
    }),
  );
  for (const { entity: holder, field, onDelete } of referencesTo(mutation, entity)) {
    if (onDelete !== 'cascade') continue;
    const children = await lockRows(scope, holder, oneOf(field.name, ids));
    await condemn(
      mutation,
      doomed,
      holder,
      children.map((child) => [child, known.get(child.row[field.name] as Id) ?? { index: 0 }]),
      settled,
    );
  }
}

/** Refuses, or empties the reference, for the rows that stay and refer to rows that go. */
async function release(
  mutation: Mutation,
  doomed: Doomed,
  { entity, target, field, onDelete }: BelongsTo,
): Promise<void> {
  const { scope } = mutation;
  const going = doomed.get(target) ?? new Map<Id, RowChange>();
  const staying = not(oneOf('id', [...(doomed.get(entity)?.keys() ?? [])]));
  const referring = and(oneOf(field.name, [...going.keys()]), staying);
  const causeOf = (id: unknown): Place => going.get(id as Id) ?? { index: 0 };

  if (onDelete === 'setNull') {
    const children = await lockRows(scope, entity, referring);
    const unseen = children.filter(({ isReadable, hidden }) => !isReadable || hidden.includes(field.name));
    refuseAny(
      unseen.map(({ row }) => forbidden(scope, 'problem.inUseByOthers', {}, causeOf(row[field.name]))),
    );
    mutation.admit(children.length);
    const drafts = children.map((child) => {
      const input = { id: child.row.id, [field.name]: null };
      const draft = new Draft(
        entity,
        { input, index: causeOf(child.row[field.name]).index, path: [] },
        false,
      );
      compareWithStored(draft, child);
      releases.add(draft);
      return draft;
    });
    await saveDrafts(mutation, entity, drafts);
    return;
  }
  const [blocker] = await selectFields(scope, entity, referring, [field.name]);
  if (!blocker) return;
  const blocked = blocker[field.name] as Id;
  // Only what the caller may read is counted or named.
  const count = await countRows(scope, entity, and(equal(field.name, blocked), staying));
  const key = count > 0 ? 'problem.inUse' : 'problem.inUseByOthers';
  refuseAny([
    refusal('CONFLICT', key, count > 0 ? { count, entity: entity.pluralLabel } : {}, causeOf(blocked)),
  ]);
}

/** Finds the rows to delete again, after hooks have written. The caller's rules have had their say on the data as it was. */
async function condemnAgain(
  mutation: Mutation,
  earlier: Doomed,
  entity: EntityInfo,
  targets: readonly (Place & { id: Id })[],
): Promise<Doomed> {
  const settled: Settled = (other, id) =>
    earlier.get(other)?.get(id)?.grants ??
    (mutation.hookWrites.has(other, id) ? SYSTEM.access.to(other).grants : undefined);
  const places = new Map(targets.map((target) => [target.id, target]));
  const rows = await lockRows(mutation.scope, entity, oneOf('id', [...places.keys()]));
  const doomed: Doomed = new Map();
  const byId = new Map(rows.map((stored) => [stored.row.id, stored]));
  const left = [...places].flatMap(([id, place]): [Stored, Place][] => {
    const stored = byId.get(id);
    return stored ? [[stored, place]] : [];
  });
  await condemn(mutation, doomed, entity, left, settled);
  return doomed;
}

/** Gives false where the hooks of the rows that stay have written, so that the rows that go may have changed. */
async function releaseAll(mutation: Mutation, doomed: Doomed): Promise<boolean> {
  const { count } = mutation.hookWrites;
  const references = [...doomed.keys()].flatMap((going) => referencesTo(mutation, going));
  for (const policy of ['restrict', 'setNull']) {
    for (const reference of references.filter(({ onDelete }) => onDelete === policy))
      await release(mutation, doomed, reference);
  }
  return mutation.hookWrites.count === count;
}

/** Deletes rows with all that follows from it, each row under its own entity's rules. */
export async function deleteRows(
  mutation: Mutation,
  entity: EntityInfo,
  targets: readonly (Place & { id: Id })[],
): Promise<void> {
  const { scope, transaction } = mutation;
  const stored = await lockReadable(
    scope,
    entity,
    targets.map(({ id }) => id),
  );
  refuseAny(targets.map(({ id, index }) => (stored.has(id) ? undefined : notFound(index))));
  let doomed: Doomed = new Map();
  const distinct = new Map(targets.map((target) => [stored.get(target.id) as Stored, target]));
  await condemn(mutation, doomed, entity, [...distinct], () => undefined);
  // Each row's hooks may cause one more pass. Further ones come from hooks that keep adding rows to delete.
  let passes = [...doomed.values()].reduce((sum, { size }) => sum + size, MOST_HOOK_DEPTH);
  while (!((await beforeDelete(mutation, doomed)) && (await releaseAll(mutation, doomed)))) {
    if (passes-- === 0) {
      const names = [...doomed.keys()].map(({ name }) => name).join(', ');
      throw new Error(`Hooks keep writing rows that refer to the ${names} being deleted.`);
    }
    doomed = await condemnAgain(mutation, doomed, entity, targets);
  }

  for (const rows of doomed.values()) for (const change of rows.values()) mutation.add(change);
  for (const going of await prepareDeletes(mutation, doomed)) {
    const [table, rows] = [scope.core.tableOf(going), doomed.get(going) ?? new Map<Id, RowChange>()];
    if (table.existing) await deleteInExisting(mutation, table, [...rows.values()]);
    else await transaction.query(deleteSql(table, [...rows.keys()]));
    await dropFiles(mutation, going, [...rows.values()]);
    await endSessionsOf(transaction, going, [...rows.keys()]);
    if (going.isUser) await retireIds(mutation, [...rows.keys()]);
  }
}
