import type { Core } from './Core.js';
import type { TableName } from './db/catalog/Catalog.js';
import type { Database } from './db/Database.js';
import { prepareDatabase } from './migrate/prepareDatabase.js';
import { bindTables } from './storage/bindTables.js';
import { namesakeWarnings } from './storage/namesakeWarnings.js';
import { mappingOf } from './storage/StorageMapping.js';

const warn = (warning: string) => console.warn(`entity-admin: ${warning}`);

async function connect(core: Core): Promise<void> {
  const { platform, onError, registry } = core;
  const { database, databases = {}, poolSize = 10 } = core.options;
  const locations = new Map([[undefined, database] as const, ...Object.entries(databases)]);
  const byLocation = new Map<string, Database>();
  for (const [name, location] of locations) {
    const mappings = registry.entities
      .filter(({ options }) => locations.get(options.database) === location)
      .map(mappingOf);
    const opened =
      byLocation.get(location) ??
      (await platform.openDatabase(location, {
        poolSize,
        onError,
        isShared: mappings.some(({ isExisting }) => isExisting),
        ownTables: mappings.flatMap(({ isExisting, table }) => (isExisting ? [] : table)),
      }));
    if (location !== ':memory:') byLocation.set(location, opened);
    core.addDatabase(name, opened);
  }
}

const migrationsIn = (core: Core, database: Database) =>
  (core.options.migrations ?? []).filter((migration) => core.databaseNamed(migration.database) === database);

/** History is written with the change that it records. So only a database that is merely read can go without own tables. */
function needsOwnTables(core: Core, database: Database): boolean {
  const bounds = core.entitiesIn(database).map((entity) => core.tableOf(entity).bounds);
  return (
    bounds.length === 0 ||
    migrationsIn(core, database).length > 0 ||
    bounds.some((may) => !may || may.create || may.update || may.delete)
  );
}

async function prepare(core: Core, database: Database, names: readonly TableName[]): Promise<void> {
  const entities = core.entitiesIn(database);
  const elsewhere = core.registry.entities.filter((entity) => !entities.includes(entity));
  const { makeOwn } = database.schemas;
  if (makeOwn) await database.atomically(makeOwn);
  const made = await prepareDatabase(database, {
    entities,
    elsewhere,
    migrations: migrationsIn(core, database),
  });
  core.keepers.push(database);
  if (database.broadcast) core.changes.share(database.broadcast);
  const tables = entities.map((entity) => core.tableOf(entity));
  namesakeWarnings(database, tables, names, made).forEach(warn);
}

/** Opens the core's databases, and checks the models against all existing tables before any database is changed. */
export async function openDatabases(core: Core): Promise<void> {
  try {
    await connect(core);
    const names = new Map<Database, TableName[]>();
    for (const database of core.databases) {
      const listed = await database.dialect.existing.catalog.listTables((...query) =>
        database.queryText(...query),
      );
      const { tables, warnings } = await bindTables(database, core.entitiesIn(database), listed);
      core.addTables(tables.values());
      warnings.forEach(warn);
      names.set(database, listed);
    }
    const keepers = core.databases.filter((database) => needsOwnTables(core, database));
    if (keepers.length === 0 && (core.userEntities.length > 0 || core.audit.reads))
      keepers.push(core.databaseOf());
    for (const database of keepers) await prepare(core, database, names.get(database) ?? []);
  } catch (error) {
    await core.close().catch(core.onError);
    throw error;
  }
}
