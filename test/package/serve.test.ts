import BetterSqlite from 'better-sqlite3';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import type { Browser } from 'playwright-core';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { describe as describeModel, type EntityInfo } from '../../src/model/EntityInfo.js';
import { createShapes } from '../fixtures/shapes/createShapes.js';
import { launchBrowser, openPage, signIn } from '../support/browser.js';
import { runOnPostgres } from '../support/createDatabase.js';
import { generateModels } from '../support/generateModels.js';
import { startPostgres } from '../support/postgres.js';
import { AdminWalk } from './AdminWalk.js';
import { NewApp } from './NewApp.js';
import { run } from './run.js';
import { startServe } from './startServe.js';

const { tarball } = inject('packed');

/** What the database asks of a new row beyond what a model can say: a foreign key of two columns. */
const values = { 'OrderLine.lineNo': '7', 'Return.lineNo': '7' };

/** `wholesale.orders` and `Green House` as SQL names. */
const sqlNameOf = ({ options: { table = '' } }: EntityInfo) =>
  table.replace(/"(?:[^"]|"")*"|[^.]+/g, (part) => (part.startsWith('"') ? part : `"${part}"`));

const postgres = {
  name: 'PostgreSQL',
  driver: 'pg@8',
  titleOf: (url: string) => new URL(url).pathname.slice(1),
  readOnly: ['hardy_plants', 'sales_by_plant', 'plants_by_country', 'sensor_log'],
  query: runOnPostgres,
  // Each dump has a random key in its \restrict lines.
  dump: async (url: string, ...options: string[]) =>
    (await run('.', 'pg_dump', [...options, url])).replace(/^\\.*restrict .*$/gm, ''),
  everything: (url: string) => postgres.dump(url),
  ownersSchema: (url: string) => postgres.dump(url, '--schema-only', '--exclude-schema=entity_admin'),
};

const sqlite = {
  name: 'SQLite',
  driver: 'better-sqlite3@12',
  titleOf: (path: string) => parse(path).name,
  readOnly: ['hardy_plants', 'sales_by_plant'],
  async query(path: string, sql: string) {
    const database = new BetterSqlite(path, { readonly: true });
    try {
      return database.prepare<[], Record<string, unknown>>(sql).all();
    } finally {
      database.close();
    }
  },
  everything: async (path: string) => [readdirSync(dirname(path)), readFileSync(path, 'base64')],
  ownersSchema: async (path: string) => [
    await sqlite.query(path, 'pragma journal_mode'),
    await sqlite.query(
      path,
      `select type, name, sql from sqlite_schema where tbl_name not in ('AdminUser', '_entity_admin', '_sessions', '_sign_in_failures', '_files', '_audit')`,
    ),
  ],
};

let browser: Browser;
let cluster: string;

beforeAll(async () => {
  const own = process.env.TEST_DATABASE_URL ? undefined : await startPostgres();
  cluster = own?.url ?? (process.env.TEST_DATABASE_URL as string);
  browser = await launchBrowser();
  return () => Promise.all([browser.close(), own?.close()]);
});

async function shapesIn(kind: typeof postgres | typeof sqlite): Promise<string> {
  const database = await createShapes(kind === postgres ? cluster : '');
  onTestFinished(() => database.drop());
  return database.url;
}

describe.each([postgres, sqlite])('serve, installed with the driver for $name alone', (kind) => {
  const app = new NewApp();
  const temporary = join(app.folder, 'temporary');

  beforeAll(async () => {
    mkdirSync(temporary);
    await app.install(tarball, kind.driver);
  });

  async function enter(database: string, ...options: string[]) {
    const served = await startServe(app.folder, [database, '--port', '0', ...options], { TMPDIR: temporary });
    const page = await openPage(browser, served.url);
    await signIn(page, served.email, served.password);

    const project = await generateModels(database);
    onTestFinished(project.remove);
    const all: EntityInfo[] = (await project.load()).models.map(describeModel);
    const entities = all.filter(({ options: { table } }) => table !== undefined);
    const countRows = async (entity: EntityInfo) =>
      Number((await kind.query(database, `select count(*) as count from ${sqlNameOf(entity)}`))[0]?.count);
    return { served, page, entities, walk: new AdminWalk(page, { countRows, values }) };
  }

  test('shows every table, offers no change, and leaves the database and the disk as they were', async () => {
    const database = await shapesIn(kind);
    const [before, files] = [await kind.everything(database), readdirSync(app.folder)];
    const { served, page, entities, walk } = await enter(database);
    expect(served.output()).toContain('read-only');
    await expect.poll(() => page.title()).toContain(kind.titleOf(database));

    for (const entity of entities)
      expect(await walk.read(entity), `the controls of ${entity.name}`).toEqual([]);

    expect(await served.interrupt()).toBe(0);
    expect(await kind.everything(database)).toEqual(before);
    expect([readdirSync(app.folder), readdirSync(temporary)]).toEqual([files, []]);
  });

  test("with --write, creates, edits and deletes in every table, and leaves the owner's schema as it was", async () => {
    const database = await shapesIn(kind);
    const before = await kind.ownersSchema(database);
    const { served, entities, walk } = await enter(database, '--write');

    const limited: Record<string, string[]> = {};
    for (const entity of entities) {
      const offered = await walk.read(entity);
      if (offered.length < 4) limited[entity.options.table ?? ''] = offered;
      if (offered.length > 0) await walk.write(entity);
    }
    await walk.deleteAll();
    expect(limited).toEqual({
      ...Object.fromEntries(kind.readOnly.map((table) => [table, []])),
      // It requires a secret, which the models leave out.
      api_clients: ['Import', 'Edit', 'Delete'],
    });

    expect(await served.interrupt()).toBe(0);
    expect(await kind.ownersSchema(database)).toEqual(before);
  });

  test("names the other database's driver where it is missing", async () => {
    const other = kind === postgres ? sqlite : postgres;
    await expect(startServe(app.folder, [await shapesIn(other)])).rejects.toThrow(
      new RegExp(`^Exit code 2\\n.*\\n  npm install ${other.driver}\\n$`),
    );
  });
});
