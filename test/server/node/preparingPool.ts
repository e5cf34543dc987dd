import type { PostgresPool, PostgresPoolClient } from 'kysely';
import type { Pool, PoolClient } from 'pg';

/** Each connection holds a plan for each name, so their number is bounded. Further statements run unprepared. */
const MOST_NAMES = 400;
/** Longer statements are bulk writes, whose text seldom comes again. */
const LONGEST_NAMED = 10_000;
/** A prepared statement soon gets one plan for all values, which can be far worse. For a slow one that is a bad trade. */
const SLOW_MS = 50;
/** "cached plan must not change result type": a migration has changed a column that the statement reads. */
const OUTDATED = '0A000';

/** A pool whose connections prepare statements, as planning a small select takes PostgreSQL longer than running it. */
export function preparingPool(pool: Pool): PostgresPool {
  /** Undefined for a statement that is planned anew each time. */
  const names = new Map<string, string | undefined>();
  const clients = new WeakMap<PoolClient, PostgresPoolClient>();
  let given = 0;

  async function query(client: PoolClient, text: string, values: unknown[]) {
    const isWorthIt = values.length > 0 && text.length <= LONGEST_NAMED && names.size < MOST_NAMES;
    // How many rows a pattern matches cannot be guessed without the pattern.
    if (isWorthIt && !names.has(text) && !text.includes(' like ')) names.set(text, `entity_admin_${++given}`);
    const start = performance.now();
    try {
      const result = await client.query({ text, values, name: names.get(text) });
      if (performance.now() - start > SLOW_MS && names.has(text)) names.set(text, undefined);
      return result;
    } catch (error) {
      if ((error as { code?: string }).code === OUTDATED) names.delete(text);
      throw error;
    }
  }

  return {
    async connect() {
      const client = await pool.connect();
      const preparing =
        clients.get(client) ??
        ({
          query: (text: string, values: unknown[]) => query(client, text, values),
          release: (discard?: boolean) => client.release(discard),
        } as unknown as PostgresPoolClient);
      clients.set(client, preparing);
      return preparing;
    },
    end: () => pool.end(),
  };
}
