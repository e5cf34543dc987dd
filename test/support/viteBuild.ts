// The process behind `buildApp`: builds an entry into <folder>/dist and lists its sources in <folder>/sources.json.
import react from '@vitejs/plugin-react';
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { build, type Plugin } from 'vite';
import { sourceAliases } from '../../scripts/sourceAliases.js';
import { decorators } from '../../src/vite/index.js';

const [entry = '', folder = ''] = process.argv.slice(2);
const isPage = entry.endsWith('.html');

if (!isPage) {
  writeFileSync(
    join(folder, 'index.html'),
    `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <link rel="icon" href="data:," />
    <title>Test app</title>
  </head>
  <body style="margin: 0">
    <div id="root"></div>
    <script type="module">import ${JSON.stringify(entry)};</script>
  </body>
</html>`,
  );
}

// Sheets that another sheet imports are no modules of the build.
const sheets = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.css'))
  .map((name) => join(process.cwd(), 'src', name));

const listSources: Plugin = {
  name: 'list-sources',
  generateBundle() {
    const modules = [...this.getModuleIds()].filter((id) => isAbsolute(id) && !id.includes('/node_modules/'));
    writeFileSync(join(folder, 'sources.json'), JSON.stringify([...modules, ...sheets]));
  },
};

// The package says that only its CSS has side effects, so the entry would be dropped.
const keepEntry: Plugin = {
  name: 'keep-entry',
  transform: (code, id) => (id === entry ? { code, moduleSideEffects: true } : undefined),
};

await build({
  configFile: false,
  root: isPage ? dirname(entry) : folder,
  mode: process.env.NODE_ENV,
  logLevel: 'error',
  plugins: [decorators(), react(), listSources, keepEntry],
  resolve: { alias: sourceAliases },
  build: { outDir: join(folder, 'dist'), emptyOutDir: true, reportCompressedSize: false },
});
