import { sql } from 'kysely';
import type { Id } from '../../../src/model/Backend.js';
import { displayNameOf } from '../../../src/model/displayNameOf.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { labelOf } from '../../../src/model/labelOf.js';
import { withIds } from '../../../src/query/withIds.js';
import type { AuditChanges } from '../db/ownTables.js';
import { notFound } from '../errors.js';
import { ACTION_KEY } from './actions/recordAction.js';
import { recordReads, type AuditAction } from './audit.js';
import { HIDDEN, planOf, type SecuredRow, type Window } from './Plan.js';
import { readRows } from './readRows.js';
import type { Scope } from './Scope.js';
import { checkRowLimit, selectRows } from './selectRows.js';

interface StoredEntry {
  id: number | string;
  action: AuditAction;
  at: number | string;
  user_entity: string | null;
  user_id: string | null;
  changes: string;
}

export interface HistoryEntry {
  id: string;
  action: AuditAction;
  actionName: string | undefined;
  at: Date;
  user: { id: Id; label: string } | null;
  changes: { field: string; from: unknown; to: unknown }[];
}

type ShownEntry = Omit<StoredEntry, 'changes'> & Pick<HistoryEntry, 'changes' | 'actionName'>;

const PAGE = 500;

/**
 * Hands over entries, newest first, until `visit` says that it has enough or the row's creation is reached. Anything
 * earlier is of another row that had the same id.
 */
async function visitEntries(
  scope: Scope,
  entity: EntityInfo,
  id: Id,
  expected: number,
  visit: (entry: StoredEntry) => boolean,
): Promise<void> {
  const keeper = scope.core.keeperOf(entity);
  if (!keeper) return;
  let isOver = expected === 0;
  let older = sql``;
  for (let size = Math.min(expected, PAGE); !isOver; size = Math.min(size * 4, PAGE)) {
    const statement = sql`select id, action, at, user_entity, user_id, changes from _audit where entity = ${entity.name} and row_id = ${String(id)}${older} order by id desc limit ${size}`;
    let count = 0;
    await scope.read(keeper, statement, (raw) => {
      const entry = raw as unknown as StoredEntry;
      isOver ||= entry.action === 'delete' || visit(entry) || entry.action === 'create';
      if (++count === size) older = sql` and id < ${entry.id}`;
    });
    isOver ||= count < size;
  }
}

/** The authors whom the caller may read, by entity and id. */
async function authorsOf(
  scope: Scope,
  entries: readonly ShownEntry[],
): Promise<Map<string, HistoryEntry['user']>> {
  const authors = new Map<string, HistoryEntry['user']>();
  for (const entity of scope.core.userEntities) {
    const ids = entries.filter((entry) => entry.user_entity === entity.name).map((entry) => entry.user_id);
    for (const row of await readRows(scope, planOf(entity, labelOf(entity).selection), {
      filter: withIds(entity, [...new Set(ids)]),
    })) {
      authors.set(`${entity.name} ${row.id}`, { id: row.id, label: displayNameOf(entity, row) });
    }
  }
  return authors;
}

function visibleChanges(entity: EntityInfo, row: SecuredRow, stored: AuditChanges): HistoryEntry['changes'] {
  return Object.entries(stored)
    .filter(([field]) => entity.findField(field) && !row[HIDDEN].includes(field))
    .map(([field, [from, to]]) => ({ field, from, to }));
}

/** A row's audit trail, for those who may read the row now, and of the fields that they may see on it now. */
export async function readHistory(
  scope: Scope,
  entity: EntityInfo,
  id: unknown,
  { start, end }: Window,
): Promise<HistoryEntry[]> {
  const [row] = await selectRows(scope, planOf(entity, { fields: [] }), { filter: withIds(entity, [id]) });
  if (!row) throw notFound();
  const shown: ShownEntry[] = [];
  let position = 0;
  await visitEntries(scope, entity, row.id, end, (entry) => {
    const stored = JSON.parse(entry.changes) as AuditChanges;
    const changes = visibleChanges(entity, row, stored);
    const actionName = stored[ACTION_KEY]?.[1] as string | undefined;
    // That a hidden field changed is hidden too.
    if (entry.action === 'update' && changes.length === 0 && !actionName) return false;
    if (position++ >= start) {
      scope.circumstances.meter?.holdValue(changes);
      checkRowLimit(scope, shown.push({ ...entry, changes, actionName }));
    }
    return position >= end;
  });
  if (scope.core.audit.reads) await recordReads(scope, entity, [row]);
  const authors = await authorsOf(scope, shown);
  return shown.map((entry) => {
    const isOwnerHidden = entry.action === 'create' && row[HIDDEN].includes('owner');
    return {
      id: String(entry.id),
      action: entry.action,
      actionName: entry.actionName,
      at: new Date(Number(entry.at)),
      user: isOwnerHidden ? null : (authors.get(`${entry.user_entity} ${entry.user_id}`) ?? null),
      changes: entry.changes,
    };
  });
}
