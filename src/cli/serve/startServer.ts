import { getHeapStatistics } from 'node:v8';
import { assemble, type Assembly } from '../../../test/server/assemble.js';
import { addGraphiql } from '../../../test/server/graphiql/addGraphiql.js';
import { nodePlatform } from '../../../test/server/node/nodePlatform.js';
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

/** PostgreSQL's codes for a missing privilege and a read-only transaction, and SQLite's for a file that it cannot write. */
const isRefusedWrite = (error: unknown): boolean =>
  error instanceof Error &&
  (/^(42501|25006|SQLITE_READONLY)/.test(String((error as { code?: unknown }).code)) ||
    isRefusedWrite(error.cause));

/** The reference server on the database, not yet listening. */
export async function startServer(
  models: ModelClass[],
  database: string,
  isWritable: boolean,
): Promise<Assembly> {
  HeapLoan.setHeapSize(getHeapStatistics().heap_size_limit);
  try {
    const assembly = isWritable
      ? await assemble({ models, database }, nodePlatform)
      : await assemble({ models, database, databases: { [IN_MEMORY]: ':memory:' } }, readOnlyPlatform);
    addGraphiql(assembly.api, assembly.core);
    return assembly;
  } catch (error) {
    if (!isWritable || !isRefusedWrite(error)) throw error;
    throw new UsageError(
      `--write keeps its users and history in the database, which refused: ${(error as Error).message}\nConnect with the right to write and to create tables, or leave out --write to get a read-only admin.`,
    );
  }
}
