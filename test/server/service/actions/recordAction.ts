import { sql } from 'kysely';
import type { Id } from '../../../../src/model/Backend.js';
import type { ActionInfo } from '../../../../src/model/parseActions.js';
import type { AuditChanges } from '../../db/ownTables.js';
import { entryOf } from '../audit.js';
import type { Mutation } from '../write/Mutation.js';

/** Among the changes of an entry, the key that holds its action's name. No field can have it, so earlier releases skip it. */
export const ACTION_KEY = '_action';

/**
 * Gives a row an entry under an action's name, and folds into it the updates of that row that `work` records. They
 * are read back from the trail, which has them whichever way they were made, and lacks those that were undone.
 */
export async function recordAction(
  { scope, now }: Mutation,
  { entity, name }: ActionInfo,
  id: Id,
  work: () => Promise<void>,
): Promise<void> {
  if (!scope.core.audit.changes) return work();
  const connection = scope.connection(entity);
  const changes: AuditChanges = { [ACTION_KEY]: [null, name] };
  const entry = entryOf(scope, entity, id, 'update', now, changes);
  const columns = sql.raw(Object.keys(entry).join(', '));
  const values = sql.join(Object.values(entry).map((value) => value ?? null));
  const [named] = await connection.query(
    sql`insert into _audit (${columns}) values (${values}) returning id`,
  );
  await work();

  const later = sql`from _audit where entity = ${entity.name} and row_id = ${String(id)} and id > ${named?.id} and action <> 'read'`;
  let last: unknown;
  for (const stored of await connection.query(sql`select id, action, changes ${later} order by id`)) {
    const own = JSON.parse(stored.changes as string) as AuditChanges;
    // A deletion, or another action that this one ran, keeps its own entry, and so does all that follows it.
    if (stored.action !== 'update' || ACTION_KEY in own) break;
    for (const [field, [from, to]] of Object.entries(own))
      changes[field] = [Object.hasOwn(changes, field) ? changes[field]?.[0] : from, to];
    last = stored.id;
  }
  if (last === undefined) return;
  for (const [key, [from, to]] of Object.entries(changes)) {
    const field = entity.findField(key);
    if (field && !field.isWriteOnly && field.isSame(from, to)) delete changes[key];
  }
  await connection.query(sql`delete ${later} and id <= ${last}`);
  await connection.query(sql`update _audit set changes = ${JSON.stringify(changes)} where id = ${named?.id}`);
}
