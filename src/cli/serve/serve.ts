import { stop as stopBundler, type Plugin } from 'esbuild';
import { parse } from 'node:path';
import { isPostgres } from '../../../test/server/node/requirePackages.js';
import { readDatabase } from '../database/readDatabase.js';
import { removeEmptyLog } from '../database/removeEmptyLog.js';
import { modelsOfDatabase } from '../generate.js';
import { UsageError } from '../UsageError.js';
import { addPage } from './addPage.js';
import { bundlePage } from './bundlePage.js';
import { chooseModels } from './chooseModels.js';
import { firstAdmin, type SignIn } from './firstAdmin.js';
import { listenOnLoopback } from './listenOnLoopback.js';
import { loadModels } from './loadModels.js';
import { filesAt, generatedFiles } from './modelFiles.js';
import { startServer } from './startServer.js';

export interface ServeOptions {
  database: string;
  isWritable: boolean;
  /** The path of the model files. Without one, they are generated. */
  models: string | undefined;
  port: number | undefined;
  /** Whether the first admin gets a new password. */
  isReset: boolean;
}

export interface RunningAdmin {
  url: string;
  title: string;
  notes: string[];
  /** Only from the start that sets the password. */
  signIn: SignIn | undefined;
  close(): Promise<void>;
}

/** It also finds out whether the database opens, before anything could make a file in its place. */
const nameOf = (database: string) =>
  readDatabase(database, async (run) =>
    isPostgres(database)
      ? String((await run('select current_database() as name'))[0]?.name)
      : parse(database).name,
  );

async function findModels({ database, models }: ServeOptions): Promise<{ files: Plugin; notes: string[] }> {
  if (models !== undefined) return { files: filesAt(models), notes: [] };
  const { files, plan } = await modelsOfDatabase(database);
  return { files: generatedFiles(files), notes: plan.notes };
}

async function start(options: ServeOptions): Promise<RunningAdmin> {
  const { database, isWritable, port, isReset } = options;
  const title = await nameOf(database);
  const { files, notes } = await findModels(options);
  // Both bundles come first, so that a mistake in a model file leaves the database as it was.
  const [modules, page] = await Promise.all([loadModels(files), bundlePage(files, { title, isWritable })]);
  const chosen = chooseModels(modules, isWritable);
  const assembly = await startServer(chosen.models, database, isWritable);
  const closers = [assembly.server.close, () => removeEmptyLog(database)];
  const close = async () => {
    for (const each of closers) await each();
  };
  try {
    addPage(assembly.api, page);
    // The port comes before the admin, whose password a failed start would never show.
    const listener = await listenOnLoopback(assembly, port);
    closers.unshift(() => listener.close());
    const signIn = await firstAdmin(assembly, chosen, isReset);
    return { url: listener.url, title, notes: [...notes, ...chosen.notes], signIn, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Starts an admin on a database. Whatever stops the start is the user's to mend, so it is shown without a stack. */
export async function serve(options: ServeOptions): Promise<RunningAdmin> {
  try {
    return await start(options);
  } catch (cause) {
    await removeEmptyLog(options.database);
    throw cause instanceof Error ? new UsageError(cause.message, { cause }) : cause;
  } finally {
    await stopBundler();
  }
}
