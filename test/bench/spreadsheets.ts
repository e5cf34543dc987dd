/**
 * Measures import and export on a SQLite file, reading workbooks, and the import screen in Chromium.
 *
 *   npx tsx test/bench/spreadsheets.ts [import] [export] [workbook] [screen] [--scale=0.1]
 */
import Sqlite from 'better-sqlite3';
import { build } from 'esbuild';
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { createDataSource } from '../../src/data/createDataSource.js';
import { describe } from '../../src/model/EntityInfo.js';
import { importScreen } from '../fixtures/sheets/importScreen.js';
import { Contact } from '../fixtures/sheets/models.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { serial, workbook, zipCode, type Edit } from '../fixtures/sheets/workbook.js';
import { buildApp } from '../support/buildApp.js';
import { launchBrowser } from '../support/launchBrowser.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: 'string', default: '1' } },
});
const ACCOUNT = { username: 'admin@example.com', password: 'demo-password' };
const scaled = (count: number) => Math.round(count * Number(values.scale));
const folder = await mkdtemp(join(tmpdir(), 'entity-admin-bench-'));
const round = (number: number) => Math.round(number * 10) / 10;

// Compiled as an app would ship it: tsx keeps a compiler in the process, which would count as the server's memory.
const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const programs = pathOf('../../node_modules/.cache/entity-admin');
await build({
  entryPoints: [pathOf('spreadsheetServer.ts'), pathOf('spreadsheetReader.ts')],
  outdir: programs,
  outExtension: { '.js': '.mjs' },
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
});

interface RunningServer {
  url: string;
  /** Megabytes resident at most, and seconds of processor time, since it started. */
  usage: () => Promise<{ peak: number; cpu: number }>;
}

async function withServer<Result>(
  [database, staticDir = '']: [string, string?],
  work: (server: RunningServer) => Promise<Result>,
): Promise<Result> {
  const child = fork(join(programs, 'spreadsheetServer.mjs'), [join(folder, database), staticDir], {
    execArgv: [],
  });
  const exit = once(child, 'exit');
  const reply = async () => {
    const [message] = await Promise.race([
      once(child, 'message'),
      exit.then(() => Promise.reject(new Error('The server ended.'))),
    ]);
    return message;
  };
  try {
    return await work({
      url: await reply(),
      usage: () => (child.send('usage'), reply()),
    });
  } finally {
    if (child.connected) child.disconnect();
    await exit;
  }
}

async function bulkAt(url: string) {
  const source = createDataSource({ url: `${url}/api` });
  await source.signIn(ACCOUNT);
  return source.bulk;
}

async function timed<Result>(work: () => Promise<Result>): Promise<[seconds: number, Result]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

function check(found: unknown, expected: unknown): void {
  if (found !== expected) throw new Error(`Expected ${String(expected)}, but got ${String(found)}.`);
}

/** As a person would save it: labels for headers, an enum and a reference, decimal commas, and the day first. */
const table = (count: number) => [
  ['Code', 'Full name', 'Postcode', 'Balance', 'Active', 'Born', 'Status', 'Team'],
  ...Array.from({ length: count }, (_, at) => [
    `C${at}`,
    `Zoë Müller ${at}`,
    '00530',
    `${at},50`,
    'yes',
    `${1 + (at % 28)}/12/1999`,
    'Closed won',
    `Team ${at % 50}`,
  ]),
];
const csv = (count: number) =>
  table(count)
    .map((cells) => cells.join(';'))
    .join('\r\n');

/** Wall time depends on what else the machine does, so growth is judged by the server's processor time. */
async function measureImport(rows: number) {
  const file = csv(rows);
  return withServer([`import-${rows}.db`], async ({ url, usage }) => {
    const bulk = await bulkAt(url);
    const [read, records] = await timed(() => recordsOf(Contact, file));
    const send = (dryRun: boolean) =>
      timed(() => bulk.import(describe(Contact), { records, matchBy: ['code'], dryRun }));
    const [preview] = await send(true);
    const before = await usage();
    const [write, { created }] = await send(false);
    const { cpu, peak } = await usage();
    check(created, rows);
    return {
      rows,
      'read s': round(read),
      'preview s': round(preview),
      'write s': round(write),
      'write CPU s': round(cpu - before.cpu),
      'CPU µs a row': Math.round(((cpu - before.cpu) / rows) * 1e6),
      'server peak MB': peak,
    };
  });
}

/** Imports a thousand rows and copies them in SQL, which is far quicker than importing a million. */
async function fillForExport(rows: number): Promise<void> {
  const records = await recordsOf(Contact, csv(1000));
  await withServer(['export.db'], async ({ url }) =>
    (await bulkAt(url)).import(describe(Contact), { records, matchBy: [] }),
  );
  const database = new Sqlite(join(folder, 'export.db'));
  const names = database
    .prepare("select name from pragma_table_info('Contact') where name not in ('id', 'code')")
    .pluck()
    .all();
  const copied = names.map((name) => `"${String(name)}"`).join();
  database.exec(`with recursive next(n) as (select 1001 union all select n + 1 from next where n < ${rows})
    insert into Contact (id, code, ${copied}) select n, 'C' || n, ${copied} from next cross join Contact on id = 1 + n % 1000`);
  database.close();
}

async function measureExport(rows: number, sortedBy?: string) {
  return withServer(['export.db'], async ({ url, usage }) => {
    const bulk = await bulkAt(url);
    const idle = await usage();
    let count = 0;
    const query = {
      orderBy: sortedBy ? [{ path: sortedBy }] : [],
      onProgress: (done: number) => (count = done),
    };
    const [seconds, file] = await timed(() => bulk.export(describe(Contact), query));
    check(count, rows);
    const { cpu, peak } = await usage();
    return {
      rows,
      'sorted by': sortedBy ?? 'key',
      'file MB': Math.round(file.size / 2 ** 20),
      s: round(seconds),
      'CPU s': round(cpu - idle.cpu),
      'server idle MB': idle.peak,
      'server peak MB': peak,
    };
  });
}

/** As Excel stores the same table: numbers with formats, booleans and dates as days. */
async function measureWorkbook(rows: number, hasStrayCell = false) {
  const typed = table(rows).map((cells, at) =>
    at === 0
      ? cells
      : [
          ...cells.slice(0, 2),
          zipCode(at % 9999),
          at + 0.5,
          true,
          serial(30_000 + (at % 9999)),
          ...cells.slice(6),
        ],
  );
  const stray: Edit = ['</sheetData>', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&'];
  const path = join(folder, 'large.xlsx');
  await writeFile(path, workbook({ Data: typed }, ...(hasStrayCell ? [stray] : [])));
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--max-old-space-size=512',
    join(programs, 'spreadsheetReader.mjs'),
    path,
  ]);
  const read = JSON.parse(stdout) as { rows: number; problems: number; cpu: number; peak: number };
  check(read.rows, rows);
  check(read.problems, Number(hasStrayCell));
  return {
    rows,
    'stray cell': hasStrayCell ? 'XFD1048576' : '',
    'CPU s': Math.round(read.cpu * 100) / 100,
    'CPU µs a row': Math.round((read.cpu / rows) * 1e6),
    'peak MB': read.peak,
  };
}

async function measureScreen(name: string, rows: number, file: string | Uint8Array) {
  const staticDir = await buildApp('test/fixtures/sheets/app.tsx');
  const browser = await launchBrowser();
  return withServer([`${name}.db`, staticDir], async ({ url }) => {
    const page = await browser.newPage({ locale: 'en-US' });
    page.setDefaultTimeout(600_000);
    await page.request.post(`${url}/api/authorization/login`, { data: ACCOUNT });
    await page.goto(`${url}/Contact`);
    const screen = importScreen(page);
    await screen.open();
    await screen.step(/File/);
    // From a path, as Playwright would decode a buffer in the page, in a long task of its own.
    await writeFile(join(folder, name), file);
    const tasks = await page.evaluateHandle(`{
      const found = [];
      new PerformanceObserver((list) => found.push(...list.getEntries().map((task) => task.duration))).observe({ type: 'longtask' });
      found }`);
    const [open] = await timed(() => screen.choose(join(folder, name)).then(() => screen.step(/Columns/)));
    const [[preview], [write, counts]] = [
      await timed(() => screen.preview()),
      await timed(() => screen.confirm()),
    ];
    check(counts.split(' ')[0], rows.toLocaleString('en'));
    const long = (await tasks.jsonValue()) as number[];
    const times = { 'open s': round(open), 'preview s': round(preview), 'write s': round(write) };
    return {
      file: name,
      rows,
      ...times,
      'tasks over 50 ms': long.length,
      'longest ms': Math.max(0, ...long),
    };
  }).finally(() => browser.close());
}

const isWanted = (part: string) => positionals.length === 0 || positionals.includes(part);
console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, load ${round(loadavg()[0] ?? 0)}`,
);
try {
  if (isWanted('import')) {
    const results = [];
    for (const rows of [25_000, 50_000, 100_000]) results.push(await measureImport(scaled(rows)));
    console.log('Import');
    console.table(results);
  }
  if (isWanted('export')) {
    const rows = scaled(1_000_000);
    await fillForExport(rows);
    console.log('Export');
    console.table([await measureExport(rows), await measureExport(rows, 'name')]);
  }
  if (isWanted('workbook')) {
    const results = [await measureWorkbook(10), await measureWorkbook(10, true)];
    for (const rows of [25_000, 50_000, 100_000, 200_000]) results.push(await measureWorkbook(scaled(rows)));
    results.push(await measureWorkbook(scaled(200_000), true));
    console.log('readCsv of a workbook, with a heap of 512 MB');
    console.table(results);
  }
  if (isWanted('screen')) {
    const rows = scaled(100_000);
    console.log('Import screen');
    console.table([
      await measureScreen('a.csv', rows, csv(rows)),
      await measureScreen('a.xlsx', rows, workbook({ Data: table(rows) })),
    ]);
  }
} finally {
  await rm(folder, { recursive: true, force: true });
}
