import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { connect as connectTcp, createServer as createTcpServer } from 'node:net';
import { once } from 'node:events';
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { connect } from '../../src/data/connect.js';
import { createDataSource } from '../../src/data/createDataSource.js';
import { describe as infoOf } from '../../src/model/EntityInfo.js';
import { equal, NONE } from '../../src/query/filter.js';
import { ada, bob, Case, models, Person, seedOffice, Team, Tip } from '../fixtures/office/models.js';
import { freePort } from '../support/freePort.js';
import { startServer } from '../support/startServer.js';

const app = await startServer({ models, permissionsGroup: 'Admin' });
await seedOffice(app.system);
afterAll(() => app.close());
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const url = `${app.url}/api`;
const [cases, teams] = [infoOf(Case), infoOf(Team)];

async function signedIn(credentials, options = {}) {
  const source = createDataSource({ url, ...options });
  await source.signIn(credentials);
  return source;
}

describe('connect', () => {
  test('lets a Node script sign in, work with models and sign out', async () => {
    const { signIn, signOut, disconnect } = connect({ url });
    expect(await Case.count()).toBe(0);
    expect(await signIn(ada)).toMatchObject({ email: ada.username });
    const person = await new Person({ email: 'cy@example.com', password: 'long-enough' }).save();
    expect((await Person.fetchById(person.id))?.created).toBeInstanceOf(Date);
    await signOut();
    expect(await Case.count()).toBe(0);
    disconnect();
    await expect(Case.count()).rejects.toThrow('no connection');
  });

  test('refuses wrong credentials', async () => {
    await expect(signedIn({ ...ada, password: 'wrong' })).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  });

  test('says that a script needs a whole address', () => {
    expect(() => connect()).toThrow('url must start with http');
  });
});

describe('requests', () => {
  test('start-up is one, and so is a page with its references and total', async () => {
    const headers = { Authorization: `Bearer ${(await app.bearer(bob.username)).token}` };
    const fetches = vi.spyOn(globalThis, 'fetch');
    const source = createDataSource({ url, headers });
    expect((await source.session()).rights?.Case).toMatchObject({ update: true, create: false });
    expect(fetches).toHaveBeenCalledTimes(1);
    const select = { relations: { team: {} }, withRights: true };
    const { rows, total } = await source.list(cases, {
      select,
      withTotal: true,
      orderBy: [{ path: 'title' }],
      take: 2,
    });
    expect(fetches).toHaveBeenCalledTimes(2);
    expect(total).toBe(await app.system.count(Case));
    expect(rows).toMatchObject([
      { title: 'Ours', team: { name: 'Tax' }, _version: 1, _can: { update: true, readOnlyFields: ['fee'] } },
      { title: 'Theirs', _can: { update: false } },
    ]);
    await source.list(cases, { filter: NONE });
    expect(fetches).toHaveBeenCalledTimes(2);
  });

  test('reset ends those in flight, and later ones work', async () => {
    const source = await signedIn(ada);
    const waiting = source.list(teams, {});
    source.reset();
    await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });

    const send = fetch;
    vi.spyOn(globalThis, 'fetch').mockImplementationOnce((...request) =>
      send(...request).finally(() => source.reset()),
    );
    await expect(source.list(teams, {})).rejects.toMatchObject({ name: 'AbortError' });
    expect(await source.count(teams, { filter: equal('name', 'Tax') })).toBe(1);
  });

  test('a function is asked for the headers each time', async () => {
    let token = (await app.bearer(bob.username)).token;
    const source = createDataSource({ url, headers: async () => ({ Authorization: `Bearer ${token}` }) });
    expect((await source.session()).user?.email).toBe(bob.username);
    token = (await app.bearer(ada.username)).token;
    expect((await source.session()).user?.email).toBe(ada.username);
  });

  test("go down a host's link, and leave its cache alone", async () => {
    const headers = { Authorization: `Bearer ${(await app.bearer(ada.username)).token}` };
    const seen: unknown[] = [];
    const note = new ApolloLink(
      (operation, forward) => (seen.push(operation.operationName), forward(operation)),
    );
    const client = new ApolloClient({
      cache: new InMemoryCache(),
      link: note.concat(new HttpLink({ uri: `${url}/graphql`, headers })),
    });
    const source = createDataSource({ url, client });
    await source.update(teams, [{ id: 2, name: 'Trade' }]);
    expect((await source.list(teams, { filter: equal('id', 2) })).rows).toMatchObject([{ name: 'Trade' }]);
    expect(seen).toEqual(['session', 'updateTeam', 'teams']);
    expect(client.extract()).toEqual({});
  });

  test("leave out the routes that would be a visitor's, where only a host's link knows the user", async () => {
    const headers = { Authorization: `Bearer ${(await app.bearer(ada.username)).token}` };
    const link = new HttpLink({ uri: `${url}/graphql`, headers });
    const client = new ApolloClient({ cache: new InMemoryCache(), link });
    const lacksWith = async (options) =>
      (await createDataSource({ url, client, ...options }).session()).lacks;
    expect(await lacksWith({})).toEqual(['bulk', 'watch', 'changePassword']);
    expect(await lacksWith({ headers })).toEqual([]);
  });
});

describe('errors', () => {
  test('keep the code, the row and the translatable problems', async () => {
    const source = await signedIn(ada);
    await expect(source.create(teams, [{ name: 'New' }, { name: 'Tax' }])).rejects.toMatchObject({
      name: 'EntityError',
      code: 'VALIDATION',
      index: 1,
      problems: { name: [{ key: 'problem.unique' }] },
    });
    await expect(source.update(teams, [{ id: 1, name: 'Late', _version: 99 }])).rejects.toMatchObject({
      code: 'CONFLICT',
    });
    await expect((await signedIn(bob)).delete(teams, [1])).rejects.toMatchObject({ code: 'FORBIDDEN' });
  });

  test('an unreachable server is NETWORK, and the same source works once it is back', async () => {
    const source = createDataSource({ url });
    vi.spyOn(globalThis, 'fetch').mockRejectedValueOnce(new TypeError('fetch failed'));
    await expect(source.count(teams, {})).rejects.toMatchObject({ code: 'NETWORK' });
    expect(await source.count(teams, {})).toBe(0);
    await expect(
      createDataSource({ url: `http://127.0.0.1:${await freePort()}` }).signIn(ada),
    ).rejects.toMatchObject({ code: 'NETWORK' });
  });

  test.each([
    ["a proxy's error page", new Response('<h1>Bad gateway</h1>', { status: 502 }), { code: 'NETWORK' }],
    [
      "an app's own page",
      new Response('<!doctype html>'),
      { message: expect.stringContaining('Check the url') },
    ],
  ])('%s is no stack trace', async (_, response, error) => {
    vi.spyOn(globalThis, 'fetch').mockResolvedValueOnce(response);
    await expect(createDataSource({ url }).session()).rejects.toMatchObject({
      name: 'EntityError',
      ...error,
    });
  });

  test('an ended sign-in refuses work, and gives way to a visitor in the next session', async () => {
    const source = await signedIn(bob);
    const fetches = vi.spyOn(globalThis, 'fetch');
    await source.count(teams, {});
    await fetch(`${url}/authorization/logout`, {
      method: 'POST',
      headers: fetches.mock.calls[0][1]?.headers,
    });
    await expect(source.count(teams, {})).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
    expect((await source.session()).user).toBeUndefined();
  });
});

describe('the optional parts', () => {
  test('a written row that may not be read has its id alone', async () => {
    const rows = await createDataSource({ url }).create(infoOf(Tip), [{ text: 'Hello' }], {
      select: { withRights: true },
    });
    expect(rows).toEqual([{ id: expect.any(String) }]);
  });

  test('a file goes up with its row, and comes back', async () => {
    const source = await signedIn(ada);
    const onProgress = vi.fn<(share: number) => void>();
    const scanId = new File(['Grüße'], 'brief ü.txt', { type: 'text/plain' });
    const [row] = await source.create(cases, [{ title: 'With file', scanId }], { onProgress });
    expect(onProgress).toHaveBeenLastCalledWith(1);
    expect(await source.files.details(row.scanId as string)).toMatchObject({ name: 'brief ü.txt', size: 7 });
    expect(await (await source.files.content(row.scanId as string)).text()).toBe('Grüße');
  });

  test('history has values of their types', async () => {
    const source = await signedIn(ada);
    const opened = new Date('2020-01-02T03:04:05Z');
    const [{ id }] = await source.create(cases, [{ title: 'With history' }]);
    await source.update(cases, [{ id, opened }]);
    expect(await source.history(cases, id, { skip: 0, take: 1 })).toMatchObject([
      {
        action: 'update',
        at: expect.any(Date),
        user: { label: ada.username },
        changes: [{ field: 'opened', from: null, to: opened }],
      },
    ]);
  });

  test('permissions are described and explained', async () => {
    const { permissions } = await signedIn(ada);
    expect((await permissions.matrix()).groups).toEqual(expect.arrayContaining(['Admin', 'Staff']));
    const [[person], [theirs]] = await Promise.all([
      app.system.get(Person, { where: { email: bob.username } }),
      app.system.get(Case, { where: { title: 'Theirs' } }),
    ]);
    const user = { entity: 'PersonEntity', id: person.id };
    expect(
      await permissions.explain({ user, entity: 'Case', action: 'update', id: theirs.id }),
    ).toMatchObject({ allowed: false, isReadable: true });
  });

  test('a password changes only with the current one', async () => {
    const dee = { username: 'dee@example.com', password: 'first-password' };
    await app.system.create(Person, [{ email: dee.username, password: dee.password, groups: ['Staff'] }]);
    const source = await signedIn(dee);
    await expect(
      source.changePassword({ currentPassword: 'wrong', newPassword: 'second-password' }),
    ).rejects.toMatchObject({
      problems: { currentPassword: [{ key: 'problem.wrongPassword' }] },
    });
    await source.changePassword({ currentPassword: dee.password, newPassword: 'second-password' });
    await expect(signedIn({ ...dee, password: 'second-password' })).resolves.toBeDefined();
  });
});

describe('watch', () => {
  const LONG = { timeout: 60_000 };

  /** A way to the server whose connections can be cut. */
  async function startRelay() {
    const sockets = new Set<import('node:net').Socket>();
    const relay = createTcpServer((socket) => {
      const upstream = connectTcp(Number(new URL(app.url).port), '127.0.0.1');
      for (const end of [socket, upstream]) sockets.add(end.on('error', () => undefined));
      socket.pipe(upstream).pipe(socket);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    const cut = () => sockets.forEach((socket) => socket.destroy());
    onTestFinished(() => (cut(), void relay.close()));
    return { url: `http://127.0.0.1:${relay.address()?.['port']}/api`, cut };
  }

  /** Nothing says when a subscription has begun, so this writes until one is heard. */
  const writeUntilHeard = (listener) =>
    vi.waitFor(async () => {
      await app.system.update(Team, [{ id: 2, name: `Trade ${performance.now()}` }]);
      expect(listener).toHaveBeenCalledWith({ changed: [2], removed: [] });
    }, LONG);

  test('shares one socket, and tells of changes, of a gap and of changes again', async () => {
    const opened = vi.fn<() => void>();
    vi.stubGlobal(
      'WebSocket',
      class extends WebSocket {
        constructor(address, protocol) {
          super(address, protocol);
          opened();
        }
      },
    );
    const relay = await startRelay();
    const source = await signedIn(ada, { url: relay.url });
    const [first, second] = [vi.fn<() => void>(), vi.fn<() => void>()];
    const stops = [source.watch(teams, [2], first), source.watch(teams, [], second)];
    onTestFinished(() => (stops.forEach((stop) => stop()), source.reset()));
    await writeUntilHeard(first);
    await writeUntilHeard(second);
    expect(opened).toHaveBeenCalledTimes(1);

    relay.cut();
    await vi.waitFor(
      () => expect(first).toHaveBeenCalledWith({ changed: [], removed: [], isGap: true }),
      LONG,
    );
    stops[1]();
    first.mockClear();
    second.mockClear();
    await writeUntilHeard(first);
    expect(second).not.toHaveBeenCalled();
  });

  test('goes on as the next user after a sign-in', async () => {
    vi.stubGlobal('WebSocket', WebSocket);
    const source = createDataSource({ url });
    const listener = vi.fn<() => void>();
    const stop = source.watch(teams, [2], listener);
    onTestFinished(() => (stop(), source.reset()));
    await source.signIn(ada);
    await writeUntilHeard(listener);
    expect(listener).toHaveBeenCalled();
  });
});
