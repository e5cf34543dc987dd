import { EntityError } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';

const RETRY_MS = 500;
/** A fault that comes this often while the databases answer is no outage. */
const MOST_FAULTS = 3;

const isReachable = ({ databases }: Core) =>
  Promise.all(databases.map((database) => database.queryText('select 1'))).then(
    () => true,
    () => false,
  );

/** Tries a read again for as long as a database is down, so that a restart does not end a subscription. */
export async function outlastOutage<T>(
  core: Core,
  read: () => Promise<T[]>,
  isOver: () => boolean,
): Promise<T[]> {
  for (let faults = 0; !isOver();) {
    try {
      return await read();
    } catch (error) {
      if (error instanceof EntityError || ((await isReachable(core)) && ++faults >= MOST_FAULTS)) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
  return [];
}
