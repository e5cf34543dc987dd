// Builds dist/. It runs on every install from git, so it leaves type errors to `npm run typecheck`.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { bundleGraphiql } from '../test/server/graphiql/bundleGraphiql.js';

rmSync('dist', { recursive: true, force: true });

const require = createRequire(import.meta.url);
const tsc = require.resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);
chmodSync('dist/src/cli/main.js', 0o755);

await build({ entryPoints: ['src/styles/index.css'], outfile: 'dist/styles.css', bundle: true });
// TypeScript 6 refuses a side-effect import that it cannot resolve to types.
writeFileSync('dist/styles.d.ts', 'export {};\n');

const graphiql = 'dist/test/server/graphiql/assets';
mkdirSync(graphiql);
for (const [name, content] of await bundleGraphiql()) writeFileSync(`${graphiql}/${name}`, content);

// As a dependency, sql.js would add 31 MB to every install for these files.
const [sqlJs, sqlite] = [dirname(require.resolve('sql.js')), 'dist/src/cli/serve/sqlite'];
mkdirSync(sqlite);
copyFileSync(join(sqlJs, 'sql-wasm.js'), `${sqlite}/sql-wasm.cjs`);
copyFileSync(join(sqlJs, 'sql-wasm.wasm'), `${sqlite}/sql-wasm.wasm`);
copyFileSync(join(sqlJs, '../LICENSE'), `${sqlite}/licence.txt`);
