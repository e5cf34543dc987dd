import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { BelongsTo } from '../../../../src/model/relations.js';
import { and, equal, not, oneOf } from '../../../../src/query/filter.js';
import { notFound } from '../../errors.js';
import { deleteSql } from '../../sql/writeSql.js';
import { countRows } from '../selectRows.js';
import { requireWritable } from './authorise.js';
import { Draft } from './Draft.js';
import { endSessionsOf } from './endSessionsOf.js';
import { deleteInExisting } from './existing/deleteInExisting.js';
import { prepareDeletes } from './existing/prepareDeletes.js';
import { dropFiles } from './files.js';
import type { Mutation, RowChange } from './Mutation.js';
import { forbidden, refusal, refuseAny, type Place } from './refusals.js';
import { lockReadable, lockRows, selectFields, type Stored } from './storedRows.js';
import { compareWithStored, updateRows } from './updateRows.js';
import { retireIds } from './userIds.js';

/** The rows to delete, by entity and id. */
type Doomed = Map<EntityInfo, Map<Id, RowChange>>;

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
): Promise<void> {
  const { scope } = mutation;
  const known = doomed.get(entity) ?? new Map<Id, RowChange>();
  const added = rows.filter(([{ row }]) => !known.has(row.id));
  if (added.length === 0) return;
  if (scope.caller.isSystem) requireWritable(scope, entity, 'delete');
  doomed.set(entity, known);
  mutation.admit(added.length);
  const access = scope.access.to(entity);
  refuseAny(
    added.map(([{ row, holds, isReadable }, place]) => {
      const grants = access.grants.filter((grant) => access.mayDelete(grant, row, holds));
      known.set(row.id, {
        entity,
        action: 'delete',
        id: row.id,
        index: place.index,
        path: place.path,
        before: row,
        changedFields: [],
        grants,
      });
      if (!isReadable) return forbidden(scope, 'problem.inUseByOthers', {}, place);
      return grants.length > 0
        ? undefined
        : forbidden(scope, 'problem.mayNotDelete', { entity: entity.label }, place);
    }),
  );
  const ids = added.map(([{ row }]) => row.id);
  for (const { entity: holder, field, onDelete } of referencesTo(mutation, entity)) {
    if (onDelete !== 'cascade') continue;
    const children = await lockRows(scope, holder, oneOf(field.name, ids));
    await condemn(
      mutation,
      doomed,
      holder,
      children.map((child) => [child, known.get(child.row[field.name] as Id) ?? { index: 0 }]),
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
      return draft;
    });
    await updateRows(mutation, entity, drafts);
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
  const doomed: Doomed = new Map();
  const distinct = new Map(targets.map((target) => [stored.get(target.id) as Stored, target]));
  await condemn(mutation, doomed, entity, [...distinct]);

  const references = [...doomed.keys()].flatMap((going) => referencesTo(mutation, going));
  for (const policy of ['restrict', 'setNull']) {
    for (const reference of references.filter(({ onDelete }) => onDelete === policy))
      await release(mutation, doomed, reference);
  }
  for (const rows of doomed.values()) for (const change of rows.values()) mutation.changes.push(change);
  for (const going of await prepareDeletes(mutation, doomed)) {
    const [table, rows] = [scope.core.tableOf(going), doomed.get(going) ?? new Map<Id, RowChange>()];
    if (table.existing) await deleteInExisting(mutation, table, [...rows.values()]);
    else await transaction.query(deleteSql(table, [...rows.keys()]));
    await dropFiles(mutation, going, [...rows.values()]);
    await endSessionsOf(transaction, going, [...rows.keys()]);
    if (going.isUser) await retireIds(mutation, [...rows.keys()]);
  }
}
