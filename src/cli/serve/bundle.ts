import { build, formatMessages, type BuildFailure, type BuildOptions } from 'esbuild';
import { UsageError } from '../UsageError.js';

/** The packages of which the models and entity-admin have to use the same copy. */
export const SHARED_PACKAGES =
  /^(entity-admin|mobx|mobx-react-lite|react|react-dom|react-router-dom|@apollo\/client|graphql)(\/|$)/;

/** Bundles in memory, so that there is nothing to clear up however the process ends. */
export async function bundle(options: BuildOptions) {
  try {
    return await build({
      ...options,
      bundle: true,
      write: false,
      metafile: true,
      // Neither Node nor browsers run decorators, and esbuild compiles them for this target.
      target: 'es2022',
      jsx: 'automatic',
      logLevel: 'silent',
    });
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const shown = await formatMessages(errors.slice(0, 5), { kind: 'error' });
    throw new UsageError(`The models do not compile.\n\n${shown.join('').trimEnd()}`);
  }
}
