// npm run bench [-- browser sqlite postgres orders]
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { benchBrowser } from './browser/benchBrowser.js';
import { benchOrders } from './orders/benchOrders.js';
import { benchServer } from './server/benchServer.js';

const PARTS: Record<string, (folder: string) => Promise<void>> = {
  browser: benchBrowser,
  sqlite: (folder) => benchServer(folder, 'SQLite'),
  postgres: (folder) => benchServer(folder, 'PostgreSQL'),
  orders: benchOrders,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown)
  throw new Error(`"${unknown}" is not a part of the benchmark. Use: ${Object.keys(PARTS).join(', ')}.`);

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
);
const folder = await mkdtemp(join(tmpdir(), 'entity-admin-bench-'));
try {
  for (const name of names) await PARTS[name](folder);
} finally {
  await rm(folder, { recursive: true, force: true });
}
