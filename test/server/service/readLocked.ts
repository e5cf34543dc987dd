import type { Id } from '../../../src/model/Backend.js';
import { badQuery } from '../../../src/query/EntityError.js';
import { oneOf } from '../../../src/query/filter.js';
import { EVERYTHING, type Plan, type RowQuery, type SecuredRow } from './Plan.js';
import { readRows } from './readRows.js';
import type { Scope } from './Scope.js';
import { readable } from './selectRows.js';
import { withLocks } from './write/Contention.js';
import { lockRows } from './write/storedRows.js';

/**
 * Like `readRows`, and nobody else can change the rows until the transaction ends. They are read by a later statement
 * than the one that waited for their locks, since only that sees all that the former holder has committed.
 */
export async function readLocked(scope: Scope, plan: Plan, query: RowQuery): Promise<SecuredRow[]> {
  const { entity } = plan;
  const database = scope.core.databaseOf(entity);
  if (!scope.transactions.some((each) => each.isOpen && each.database === database))
    throw badQuery(
      `A lock lasts until its transaction ends, and none is open in the database of ${entity.name}. Use \`lock\` in a hook, an action or service.transaction.`,
    );
  if (scope.core.tableOf(entity).bounds?.update === false)
    throw badQuery(`${entity.name} cannot be updated, so its rows cannot be locked.`);
  const { filter, window = EVERYTHING } = query;
  return withLocks(scope, database, async (inside) => {
    const isWhole = window.start === 0 && window.end === Infinity;
    const first = isWhole ? await lockRows(inside, entity, readable(scope, entity, filter)) : [];
    const locked = new Set<Id>(first.map(({ row }) => row.id));
    // The former holder may have changed which rows the query means.
    for (;;) {
      const rows = await readRows(inside, plan, query);
      const missing = rows.map(({ id }) => id).filter((id) => !locked.has(id));
      if (missing.length === 0) return rows;
      await lockRows(inside, entity, oneOf('id', missing));
      for (const id of missing) locked.add(id);
    }
  });
}
