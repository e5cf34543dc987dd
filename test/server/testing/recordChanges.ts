import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Server } from '../Server.js';
import { readTables, withoutHash } from './readTables.js';
import { present, type ScrubOptions } from './scrub.js';

/** Each part has the entities that it concerns, by name. `original` and `current` hold the fields that differ. */
export interface RecordedChanges {
  added: Record<string, Record<string, unknown>[]>;
  modified: Record<
    string,
    { id: unknown; original: Record<string, unknown>; current: Record<string, unknown> }[]
  >;
  deleted: Record<string, Record<string, unknown>[]>;
}

function difference(entity: EntityInfo, before: Values, after: Values) {
  // Whether `modified` differs depends on how fast the test runs.
  const changed = entity.storedFields.filter(
    (field) => field.name !== 'modified' && !field.isSame(before[field.name], after[field.name]),
  );
  const pick = (row: Values) =>
    withoutHash(entity, Object.fromEntries(changed.map(({ name }) => [name, row[name]])));
  return changed.length > 0 ? [{ id: after.id, original: pick(before), current: pick(after) }] : [];
}

/**
 * The rows that were added, modified and deleted while a block ran. It compares the data before and after, so it
 * sees cascades, HTTP requests and other processes, and nothing that was rolled back.
 *
 * @example
 * const changes = await recordChanges(server, () => server.as(user).update(Project, [{ id, name: 'Atlas' }]));
 * expect(changes).toMatchSnapshot();
 */
export async function recordChanges(
  server: Pick<Server, 'system'>,
  block: () => unknown,
  options: ScrubOptions = {},
): Promise<RecordedChanges> {
  const earlier = await readTables(server);
  await block();
  const changes: RecordedChanges = { added: {}, modified: {}, deleted: {} };
  for (const [entity, rows] of await readTables(server)) {
    const left = new Map(earlier.get(entity)?.map((row) => [row.id, row]));
    const added = rows.filter(({ id }) => !left.has(id));
    const modified = rows.flatMap((row) => difference(entity, left.get(row.id) ?? row, row));
    for (const { id } of rows) left.delete(id);
    const shown = (row: Values) => withoutHash(entity, row);
    if (added.length > 0) changes.added[entity.name] = added.map(shown);
    if (modified.length > 0) changes.modified[entity.name] = modified;
    if (left.size > 0) changes.deleted[entity.name] = [...left.values()].map(shown);
  }
  return present(changes, options);
}
