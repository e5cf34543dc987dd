import type { Core } from './Core.js';
import type { Database } from './db/Database.js';
import { prepareDatabase } from './migrate/prepareDatabase.js';

/** Opens the core's databases and fits each to its models. After a failure none is left open. */
export async function openDatabases(core: Core): Promise<void> {
  const { platform, onError, registry } = core;
  const { database, databases = {}, migrations = [], poolSize = 10 } = core.options;
  const byLocation = new Map<string, Database>();
  try {
    for (const [name, location] of [[undefined, database] as const, ...Object.entries(databases)]) {
      const opened =
        byLocation.get(location) ?? (await platform.openDatabase(location, { poolSize, onError }));
      if (location !== ':memory:') byLocation.set(location, opened);
      core.addDatabase(name, opened);
    }
    for (const opened of core.databases) {
      const own = migrations.filter((migration) => core.databaseNamed(migration.database) === opened);
      const entities = core.entitiesIn(opened);
      const elsewhere = registry.entities.filter((entity) => !entities.includes(entity));
      await prepareDatabase(opened, { entities, elsewhere, migrations: own });
      if (opened.broadcast) core.changes.share(opened.broadcast);
    }
  } catch (error) {
    await core.close().catch(onError);
    throw error;
  }
}
