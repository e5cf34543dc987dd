import type { Server } from '../Server.js';
import { readTables, withoutHash } from './readTables.js';
import { present, type ScrubOptions } from './scrub.js';

/**
 * The rows of every entity in all of a server's databases, by entity name.
 *
 * @example
 * expect(await allData(server)).toMatchSnapshot();
 */
export async function allData(
  server: Pick<Server, 'system'>,
  options: ScrubOptions = {},
): Promise<Record<string, Record<string, unknown>[]>> {
  const tables = [...(await readTables(server))];
  return present(
    Object.fromEntries(
      tables.map(([entity, rows]) => [entity.name, rows.map((row) => withoutHash(entity, row))]),
    ),
    options,
  );
}
