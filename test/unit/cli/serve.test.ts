import BetterSqlite from 'better-sqlite3';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { DEFAULT_PORT } from '../../../src/cli/serve/listenOnLoopback.js';
import { serve, type RunningAdmin, type ServeOptions } from '../../../src/cli/serve/serve.js';
import { freePort } from '../../support/freePort.js';
import { runCli } from '../../support/generateModels.js';

let folder: string;
let database: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'entity-admin-serve-'));
  database = join(folder, 'R&D <b>.sqlite');
  new BetterSqlite(database)
    .exec(
      `create table book (id integer primary key, title text not null); insert into book values (1, 'Emma')`,
    )
    .close();
  return () => rmSync(folder, { recursive: true });
});

const IMPORTS =
  "import { attribute, belongsTo, CRUD, entity, Model, UserModel, Validators } from 'entity-admin/model';";

const book = (members = '', group = 'Admin') => `${IMPORTS}
@entity('Book', 'Book', { table: 'book', key: 'integer' })
export class Book extends Model<number> {
  static acls = [{ group: '${group}', read: true, create: true }];
  @attribute() title?: string;
  ${members}
}`;

const staff = (members = '') =>
  `${IMPORTS}\n@entity('Staff') export class Staff extends UserModel { ${members} }`;

/** Writes a folder of models, with no package.json, tsconfig.json or node_modules near it. */
function modelsOf(files: Record<string, string>): string {
  const models = mkdtempSync(join(folder, 'models-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(models, name)), { recursive: true });
    writeFileSync(join(models, name), text);
  }
  return models;
}

async function start(options: Partial<ServeOptions> = {}): Promise<RunningAdmin> {
  const admin = await serve({
    database,
    isWritable: false,
    models: undefined,
    port: 0,
    isReset: false,
    ...options,
  });
  let closed: Promise<void> | undefined;
  const close = () => (closed ??= admin.close());
  onTestFinished(close);
  return { ...admin, close };
}

const askForToken = ({ url, signIn }: RunningAdmin, password = '') =>
  fetch(`${url}/api/authorization/connect/token`, {
    method: 'POST',
    body: new URLSearchParams({
      grant_type: 'password',
      username: signIn?.email ?? 'admin@example.com',
      password,
    }),
  });

async function signIn(admin: RunningAdmin, password = admin.signIn?.password) {
  const { access_token: token } = await (await askForToken(admin, password)).json();
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const books = `${admin.url}/api/entity/Book`;
  return {
    titles: async () => (await (await fetch(books, { headers })).json()).data?.map(({ title }) => title),
    create: async (title: string) =>
      (await fetch(books, { method: 'POST', headers, body: JSON.stringify({ title }) })).ok,
  };
}

async function occupy(port: number): Promise<number> {
  const server = createServer().listen(port, '127.0.0.1');
  // Where another program has the port, it is occupied just as well.
  await once(server, 'listening').catch(() => undefined);
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo | null)?.port ?? port;
}

describe('the first admin', () => {
  test('keeps a password that is given once, also with the models that generate writes', async () => {
    const first = await start({ isWritable: true });
    await first.close();
    const models = join(folder, 'models');
    await runCli('generate', database, '--out', models);
    const second = await start({ isWritable: true, models });
    expect(second.signIn).toBeUndefined();
    expect(await (await signIn(second, first.signIn?.password)).titles()).toEqual(['Emma']);
  });

  test('gets in with a new password after too many guesses, and the old one stops working', async () => {
    const first = await start({ isWritable: true });
    for (let guess = 0; guess < 10; guess++) await askForToken(first, 'a guess');
    expect((await askForToken(first, first.signIn?.password)).status).toBe(429);
    await first.close();
    const second = await start({ isWritable: true, isReset: true });
    expect(await (await signIn(second)).titles()).toEqual(['Emma']);
    expect((await askForToken(second, first.signIn?.password)).ok).toBe(false);
  });
});

describe.each([
  ['no user entity and no index', { 'Book.ts': book() }],
  ['a user entity, and groups other than Admin', { 'Book.ts': book('', 'Librarian'), 'Staff.ts': staff() }],
  [
    'a user entity that needs more than an email address',
    { 'Book.ts': book(), 'Staff.ts': staff('@Validators.Required() @attribute() name?: string;') },
  ],
  [
    'legacy decorators, JSX and styles',
    {
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
      'index.ts':
        "import 'entity-admin/styles.css'; import { Book } from './shelf/Book.js'; export const models = [Book];",
      'shelf/Book.tsx': book().replace(
        '@attribute()',
        "@attribute() @CRUD({ name: 'Title', displayFunction: (title) => <b>{title}</b> })",
      ),
    },
  ],
])('models with %s', (_, files) => {
  test('can be read without a change to the file, and written with --write', async () => {
    const [models, bytes] = [modelsOf(files), readFileSync(database)];
    const readOnly = await start({ models });
    const reader = await signIn(readOnly);
    expect([await reader.create('Persuasion'), await reader.titles()]).toEqual([false, ['Emma']]);
    await readOnly.close();
    expect(readFileSync(database).equals(bytes)).toBe(true);

    const writer = await signIn(await start({ models, isWritable: true }));
    expect([await writer.create('Persuasion'), await writer.titles()]).toEqual([
      true,
      ['Emma', 'Persuasion'],
    ]);
  });
});

test('the first admin gets another address where an existing table of users has the usual one', async () => {
  new BetterSqlite(database)
    .exec(
      `create table member (id integer primary key, email text, password text, groups json); insert into member values (1, 'Admin@example.com', null, '[]')`,
    )
    .close();
  const member = `${IMPORTS} @entity('Member', 'Member', { table: 'member', key: 'integer' }) export class Member extends UserModel<number> {}`;
  const admin = await start({ models: modelsOf({ 'Book.ts': book(), 'Member.ts': member }) });
  expect(admin.signIn?.email).toBe('admin2@example.com');
  expect(await (await signIn(admin)).titles()).toEqual(['Emma']);
});

test('a read-only admin leaves a file in WAL mode as it was, with no log beside it', async () => {
  new BetterSqlite(database).exec('pragma journal_mode = wal').close();
  const state = () => [readdirSync(folder), readFileSync(database, 'base64')];
  const before = state();
  const admin = await start();
  expect(await (await signIn(admin)).titles()).toEqual(['Emma']);
  await admin.close();
  expect(state()).toEqual(before);
});

test('a read-only admin says which models it leaves out', async () => {
  const models = modelsOf({
    'Book.ts': book(),
    'Note.ts': `${IMPORTS} @entity('Note') export class Note extends Model {}`,
  });
  expect((await start({ models })).notes).toEqual([expect.stringMatching(/^Note has no `table`.*--write/)]);
});

test("the page has the database's name as its title, as text", async () => {
  const { url } = await start();
  expect(await (await fetch(`${url}/Book/1`)).text()).toContain('<title>R&#38;D &#60;b></title>');
});

test('requests and sockets are answered for loopback host names only', async () => {
  const { url } = await start();
  const { hostname, port } = new URL(url);
  expect(hostname).toBe('127.0.0.1');
  async function outcomes(name: string) {
    const headers = { host: `${name}:${port}` };
    const [response] = await once(get(url, { headers }), 'response');
    const socket = new WebSocket(`${url}/api/graphql`, 'graphql-transport-ws', { headers });
    const opens = await once(socket, 'open').then(
      () => true,
      () => false,
    );
    return [response.resume().statusCode, opens];
  }
  expect(await outcomes('localhost')).toEqual([200, true]);
  expect(await outcomes('localhost.example.com')).toEqual([403, false]);
});

test('takes another port where the default one is busy', async () => {
  await occupy(DEFAULT_PORT);
  const admin = await start({ port: undefined });
  expect(new URL(admin.url).port).not.toBe(String(DEFAULT_PORT));
  expect(await (await signIn(admin)).titles()).toEqual(['Emma']);
});

test('a start that fails gives one message, with no stack and no password, and makes no file', async () => {
  const [text, empty] = [join(folder, 'notes.txt'), join(folder, 'empty.sqlite')];
  writeFileSync(text, 'This is no database.');
  new BetterSqlite(empty).exec('vacuum').close();
  const withModels = (files: Record<string, string>) => [database, '--models', modelsOf(files)];
  const cases = [
    [[], 'Name one database'],
    [[database, '--port', 'http'], '--port takes a number'],
    [[database, '--port', String(await occupy(0))], 'is in use'],
    [[database, '--reset-password'], 'needs --write'],
    [[join(folder, 'missing.sqlite'), '--write'], 'There is no file'],
    [[text], 'is not a SQLite database'],
    [[empty], 'no tables'],
    [[`postgres://ada:hunter2@127.0.0.1:${await freePort()}/shop`], 'ECONNREFUSED'],
    [['postgres:/ada:hunter2@127.0.0.1/shop'], 'Give a postgres:// URL'],
    [[database, '--models', join(folder, 'nowhere')], 'There is no folder'],
    [withModels({ 'index.ts': 'export {};' }), 'There are no models'],
    [withModels({ 'Book.ts': book('@attribute( isbn?: string;') }), 'Book.ts:6:'],
    [withModels({ 'Book.ts': book('@atribute() isbn?: string;') }), 'Book.ts:6: atribute is not defined'],
    [withModels({ 'Book.ts': book('@attribute() isbn?: string;') }), 'Book.isbn'],
    [withModels({ 'Staff.ts': staff() }), 'Add --write'],
    [
      withModels({
        'Book.ts': `import { Staff } from './Staff.js'; ${book('@belongsTo(() => Staff) buyerId?: string;')}`,
        'Staff.ts': staff(),
      }),
      'Book.buyer leads to Staff',
    ],
  ] as const;
  const before = readdirSync(folder);
  for (const [args, message] of cases) {
    const { code, out, errors } = await runCli('serve', ...args);
    expect({ code, out, errors }).toEqual({ code: 2, out: '', errors: expect.stringContaining(message) });
    expect(errors).not.toMatch(/hunter2|^\s+at |^\w*Error:/m);
  }
  expect(readdirSync(folder)).toEqual(before);
});
