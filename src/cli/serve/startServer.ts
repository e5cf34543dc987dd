import { getHeapStatistics } from 'node:v8';
import { assemble, type Assembly } from '../../../test/server/assemble.js';
import { addGraphiql } from '../../../test/server/graphiql/addGraphiql.js';
import { nodePlatform } from '../../../test/server/node/nodePlatform.js';
import { isPostgres } from '../../../test/server/node/requirePackages.js';
import type { Platform } from '../../../test/server/Platform.js';
import { HeapLoan } from '../../../test/server/service/HeapLoan.js';
import type { ModelClass } from '../../model/Model.js';
import { UsageError } from '../UsageError.js';
import { IN_MEMORY } from './chooseModels.js';
import { openInMemory } from './openInMemory.js';

const readOnlyPlatform: Platform = {
  ...nodePlatform,
  openDatabase: (location, options) =>
    location === ':memory:'
      ? openInMemory()
      : nodePlatform.openDatabase(location, { ...options, isReadOnly: true }),
};

const OTHERWISE = 'or leave out --write to get a read-only admin.';

/** PostgreSQL's codes for a missing privilege and a read-only transaction, and SQLite's for a file that it cannot write. */
const REFUSED_WRITE = /^(42501|25006|SQLITE_READONLY)/;

function refusedWriteIn(error: unknown): Error | undefined {
  if (!(error instanceof Error)) return undefined;
  return REFUSED_WRITE.test(String((error as { code?: unknown }).code)) ? error : refusedWriteIn(error.cause);
}

async function assembleWritable(models: ModelClass[], database: string): Promise<Assembly> {
  const assembly = await assemble({ models, database }, nodePlatform).catch((error: unknown) => {
    const refusal = refusedWriteIn(error);
    if (!refusal) throw error;
    const advice = isPostgres(database)
      ? 'Use a role that may write, and let the owner run "create schema entity_admin authorization <role>"'
      : 'Make the file and its folder writable';
    throw new UsageError(
      `--write needs tables for the admin's users and history, and the database says: ${refusal.message}.\n${advice}, ${OTHERWISE}`,
    );
  });
  const { core } = assembly;
  const bounds = core.registry.entities
    .filter(({ isUser, options }) => !isUser || options.table)
    .map((entity) => core.tableOf(entity).bounds);
  if (bounds.length === 0 || bounds.some((may) => !may || may.create || may.update || may.delete))
    return assembly;
  await assembly.server.close();
  throw new UsageError(`This connection may change none of the tables. Use one that may, ${OTHERWISE}`);
}

/** The reference server on the database, not yet listening. */
export async function startServer(
  models: ModelClass[],
  database: string,
  isWritable: boolean,
): Promise<Assembly> {
  HeapLoan.setHeapSize(getHeapStatistics().heap_size_limit);
  const assembly = isWritable
    ? await assembleWritable(models, database)
    : await assemble({ models, database, databases: { [IN_MEMORY]: ':memory:' } }, readOnlyPlatform);
  addGraphiql(assembly.api, assembly.core);
  return assembly;
}
