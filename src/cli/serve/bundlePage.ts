import type { Plugin } from 'esbuild';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle, SHARED_PACKAGES } from './bundle.js';
import { MODEL_FILES } from './modelFiles.js';
import { ownEntryPoint } from './ownEntryPoint.js';
import type { PageSettings } from './showAdmin.js';

export interface BundledPage {
  html: string;
  /** By file name, which has a hash of the content in it. */
  assets: Map<string, Uint8Array>;
}

const HERE = fileURLToPath(new URL('.', import.meta.url));

/** Finds the shared packages as entity-admin itself does, wherever the file is that imports them. */
const sharing: Plugin = {
  name: 'sharing',
  setup(build) {
    build.onResolve({ filter: SHARED_PACKAGES }, ({ path, kind, resolveDir }) => {
      const own = ownEntryPoint(path);
      if (!own && resolveDir.replace(/[\\/]?$/, '') === HERE.slice(0, -1)) return undefined;
      return build.resolve(own ? fileURLToPath(own) : path, { kind, resolveDir: HERE });
    });
  },
};

const asText = (text: string) => text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export async function bundlePage(files: Plugin, settings: PageSettings): Promise<BundledPage> {
  const { outputFiles, metafile } = await bundle({
    stdin: {
      contents: `
        import 'entity-admin/styles.css';
        import { showAdmin } from './showAdmin.js';
        import modules from '${MODEL_FILES}';
        showAdmin(modules, ${JSON.stringify(settings)});`,
      resolveDir: HERE,
    },
    outdir: 'assets',
    entryNames: 'admin-[hash]',
    format: 'esm',
    splitting: true,
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [files, sharing],
  });
  const [script = '', { cssBundle = '', imports = [] } = {}] =
    Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === '<stdin>') ?? [];
  const preloads = imports.filter(({ kind }) => kind === 'import-statement');
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${asText(settings.title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/${cssBundle}">
${preloads.map(({ path }) => `<link rel="modulepreload" href="/${path}">`).join('\n')}
<script type="module" src="/${script}"></script>
<body style="margin: 0; background: Canvas"><div id="root"></div></body>
</html>`;
  return { html, assets: new Map(outputFiles.map(({ path, contents }) => [basename(path), contents])) };
}
