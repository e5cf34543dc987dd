import type { DataRow, Id } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { AuditChanges } from '../db/ownTables.js';
import { insertRows, type Column } from '../sql/writeSql.js';
import type { Scope } from './Scope.js';
import type { RowChange } from './write/Mutation.js';

export type AuditAction = 'create' | 'update' | 'delete' | 'read';

const COLUMNS = ['entity', 'row_id', 'action', 'at', 'user_entity', 'user_id', 'changes'].map(
  (name): Column => ({ name, storedAs: 'text' }),
);

export function entryOf(
  { caller }: Scope,
  entity: EntityInfo,
  id: Id,
  action: AuditAction,
  at: Date,
  changes: AuditChanges,
) {
  const userId = caller.user?.id;
  return {
    entity: entity.name,
    row_id: String(id),
    action,
    at: at.getTime(),
    user_entity: caller.userEntity?.name,
    user_id: userId === undefined ? null : String(userId),
    changes: JSON.stringify(changes),
  };
}

function changesOf({ entity, before, after, changedFields }: RowChange): AuditChanges {
  const changes: AuditChanges = {};
  for (const field of entity.storedFields) {
    const { name } = field;
    if (field.isWriteOnly && changedFields.includes(name)) changes[name] = [null, null];
    if (field.isSystem || field.isWriteOnly) continue;
    if (!field.isSame(before?.[name], after?.[name]))
      changes[name] = [before?.[name] ?? null, after?.[name] ?? null];
  }
  return changes;
}

/** All the changes are in one database, and the scope is inside their transaction. */
export async function recordChanges(scope: Scope, changes: readonly RowChange[], at: Date): Promise<void> {
  const entries = changes.flatMap((change) => {
    const fields = changesOf(change);
    const isNothing = change.action === 'update' && Object.keys(fields).length === 0;
    return isNothing ? [] : entryOf(scope, change.entity, change.id, change.action, at, fields);
  });
  await insertRows(scope.connection(changes[0]?.entity), '_audit', COLUMNS, entries);
}

export async function recordReads(scope: Scope, entity: EntityInfo, rows: readonly DataRow[]): Promise<void> {
  const keeper = scope.core.keeperOf(entity);
  if (scope.caller.isSystem || !keeper) return;
  const at = new Date();
  const entries = [...new Set(rows.map(({ id }) => id))].map((id) =>
    entryOf(scope, entity, id, 'read', at, {}),
  );
  await scope
    .connection(keeper)
    .atomically((transaction) => insertRows(transaction, '_audit', COLUMNS, entries));
}
