import type { Plugin } from 'esbuild';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { compileFunction } from 'node:vm';
import { UsageError } from '../UsageError.js';
import { bundle, SHARED_PACKAGES } from './bundle.js';
import type { ModelModule } from './chooseModels.js';
import { MODEL_FILES } from './modelFiles.js';
import { ownEntryPoint } from './ownEntryPoint.js';

const FILE_NAME = 'bundled-models.js';

/** Leaves the shared packages to this process, and the styles to the page. */
const sharing: Plugin = {
  name: 'sharing',
  setup(build) {
    build.onResolve({ filter: /\.css$/ }, ({ path }) => ({ path, namespace: 'styles' }));
    build.onLoad({ filter: /./, namespace: 'styles' }, () => ({ contents: '' }));
    build.onResolve({ filter: SHARED_PACKAGES }, ({ path }) => ({ path, external: true }));
  },
};

/** The file and line of the models at which an error was thrown. */
function placeOf(error: unknown, map: SourceMap): string | undefined {
  const frames = error instanceof Error ? (error.stack ?? '') : '';
  return [...frames.matchAll(new RegExp(`${FILE_NAME}:(\\d+):(\\d+)`, 'g'))]
    .map(([, line, column]) => map.findOrigin(Number(line), Number(column)))
    .flatMap((origin) => ('fileName' in origin ? `${origin.fileName}:${origin.lineNumber}` : []))[0];
}

/** Runs the model files in this process, on its own copy of entity-admin, which has to know their decorators. */
export async function loadModels(files: Plugin): Promise<ModelModule[]> {
  const { outputFiles, metafile } = await bundle({
    stdin: { contents: `export { default } from '${MODEL_FILES}';` },
    outfile: FILE_NAME,
    format: 'cjs',
    platform: 'node',
    keepNames: true,
    sourcemap: 'external',
    plugins: [files, sharing],
  });
  const textOf = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  const imported = Object.values(metafile.outputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  const module = { exports: { default: [] } };
  try {
    const packages = new Map<string, unknown>();
    for (const name of new Set(imported)) packages.set(name, await import(ownEntryPoint(name)?.href ?? name));
    const run = compileFunction(textOf('.js'), ['module', 'require'], { filename: FILE_NAME });
    run(module, (name: string) => packages.get(name));
  } catch (error) {
    const place = placeOf(error, new SourceMap(JSON.parse(textOf('.map')) as SourceMapPayload));
    const message = error instanceof Error ? error.message : String(error);
    throw new UsageError(`The models fail to load${place ? ` at ${place}` : ''}: ${message}`);
  }
  return module.exports.default;
}
