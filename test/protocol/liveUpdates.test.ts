import { once } from 'node:events';
import { afterAll, afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { createDataSource } from '../../src/data/createDataSource.js';
import { describe as infoOf } from '../../src/model/EntityInfo.js';
import { PageLoader } from '../../src/state/list/PageLoader.js';
import { Book } from '../fixtures/books/models.js';
import { startBooks } from '../fixtures/books/startBooks.js';

const app = await startBooks();
const [{ id }] = await app.stock([{ title: 'Dune' }]);
afterAll(() => app.close());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

const GAP = { changed: [], removed: [], isGap: true };
const until = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000 });
const write = () => app.system.update(Book, [{ id, title: `Dune ${performance.now()}` }]);

/** A data source whose socket reaches the real server through a relay, which can misbehave as a network does. */
async function connect(headers: object = app.librarian.headers) {
  const sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(sockets, 'listening');
  const relay = {
    clients: [] as WebSocket[],
    subscriptions: [] as string[],
    confirmations: 0,
    /** Gives the message to pass on to the server, if any. */
    pass: (message, _client: WebSocket) => message,
  };
  sockets.on('connection', (client) => {
    relay.clients.push(client);
    const server = new WebSocket(`${app.url.replace('http', 'ws')}/api/graphql`, client.protocol);
    const opened = new Promise((resolve) => server.on('open', resolve).on('error', () => undefined));
    client.on('close', () => server.terminate());
    client.on('message', (data: Buffer) => {
      const message = relay.pass(JSON.parse(data.toString()), client);
      if (message?.type === 'subscribe') relay.subscriptions.push(message.id);
      if (message) void opened.then(() => server.send(JSON.stringify(message)));
    });
    server.on('message', (data: Buffer) => {
      client.send(data.toString());
      if (/"quietMs":\d/.test(data.toString())) relay.confirmations++;
    });
  });
  const address = `ws://127.0.0.1:${sockets.address()['port']}`;
  vi.stubGlobal(
    'WebSocket',
    class extends WebSocket {
      constructor(_url, protocol) {
        super(address, protocol);
      }
    },
  );
  const source = createDataSource({ url: `${app.url}/api`, headers, dialect: 'reference' });
  const stops: (() => void)[] = [];
  onTestFinished(() => {
    for (const stop of stops) stop();
    source.reset();
    for (const client of relay.clients) client.terminate();
    sockets.close();
  });
  function watch(since?: number) {
    const listener = vi.fn<() => void>();
    stops.push(source.watch(infoOf(Book), [id], listener, since));
    return listener;
  }
  async function watchConfirmed() {
    const listener = watch(Infinity);
    await until(() => expect(relay.confirmations).toBe(1));
    return listener;
  }
  return { relay, source, watch, watchConfirmed };
}

/** Gives all that the listener has heard, once it hears of a new write. */
async function hearWrite(listener) {
  await until(async () => {
    await write();
    expect(listener).toHaveBeenCalledWith({ changed: [id], removed: [] });
  });
  return listener.mock.calls.flat();
}

test('a change between a load and its subscription is a gap, and without one nothing is loaded twice', async () => {
  const { relay, watch, watchConfirmed } = await connect();
  await watchConfirmed();
  const before = performance.now();
  await write();
  const late = watch(before);
  await until(() => expect(late).toHaveBeenCalledWith(GAP));

  // A load that starts well after the last change, however slowly the confirmation travels.
  const quiet = watch(performance.now() + 30_000);
  await until(() => expect(relay.confirmations).toBe(3));
  expect(await hearWrite(quiet)).not.toContainEqual(GAP);
});

test.each([1000, 1008, 1009, 1011, 4400, 4401, 4500])('a watch outlasts the close code %i', async (code) => {
  const { relay, watchConfirmed } = await connect();
  const listener = await watchConfirmed();
  relay.clients[0].close(code);
  await until(() => expect(listener).toHaveBeenCalledWith(GAP));
  await hearWrite(listener);
  expect(relay.clients).toHaveLength(2);
});

test.each([
  { type: 'error', payload: [{ message: 'The database is down.', extensions: { code: 'INTERNAL' } }] },
  { type: 'next', payload: { data: null, errors: [{ message: 'The database is down.' }] } },
  { type: 'complete' },
])('a watch outlasts a subscription that ends with $type, on the same socket', async (message) => {
  const { relay, watchConfirmed } = await connect();
  const listener = await watchConfirmed();
  relay.clients[0].send(JSON.stringify({ ...message, id: relay.subscriptions[0] }));
  await until(() => expect(listener).toHaveBeenCalledWith(GAP));
  await hearWrite(listener);
  expect([relay.clients.length, relay.subscriptions.length]).toEqual([1, 2]);
});

/** Runs the clock on in steps, between which real messages can pass. */
const hurryUntil = (check: () => unknown) =>
  until(async () => {
    await vi.advanceTimersByTimeAsync(1000);
    check();
  });
const useQuickClock = () => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });

test('a socket that has gone silent is found out by a ping and replaced', async () => {
  const { relay, watch } = await connect();
  let isSilent = false;
  relay.pass = (message, client) => {
    if (client === relay.clients[0] && message.type === 'ping') isSilent = true;
    return client === relay.clients[0] && isSilent ? undefined : message;
  };
  useQuickClock();
  const listener = watch(Infinity);
  await hurryUntil(() => expect(isSilent).toBe(true));
  listener.mockClear();
  await hurryUntil(() => expect(relay.clients.length).toBeGreaterThan(1));
  await hurryUntil(() => expect(listener).toHaveBeenCalledWith(GAP));
});

test('a socket is tried again however often it has failed to open', async () => {
  const { relay, watch } = await connect();
  relay.pass = (message, client) => (relay.clients.length > 4 ? message : client.terminate());
  useQuickClock();
  const listener = watch(Infinity);
  await hurryUntil(() => expect(listener).toHaveBeenCalledWith(GAP));
  expect(relay.clients.length).toBeGreaterThan(4);
});

test('a token that the server refuses is asked for again, for a new socket', async () => {
  const tokens = [{ Authorization: 'Bearer expired' }];
  const { watch } = await connect(() => tokens.pop() ?? app.librarian.headers);
  expect(await hearWrite(watch(Infinity))).toContainEqual(GAP);
});

test('a server that does not know how to confirm still tells of changes, after a gap', async () => {
  const { relay, watch } = await connect();
  const payload = [{ message: 'Unknown argument "confirm" on field "Subscription._changes".' }];
  relay.pass = (message, client) =>
    message.payload?.query?.includes('confirm')
      ? client.send(JSON.stringify({ type: 'error', id: message.id, payload }))
      : message;
  const listener = watch(Infinity);
  await hearWrite(listener);
  await until(() => expect(listener).toHaveBeenCalledWith(GAP));
});

test("a list's refresh that the network fails is made again", async () => {
  const loader = new PageLoader(app.librarian.source, infoOf(Book), () => undefined);
  onTestFinished(() => loader.stop());
  await loader.load({});
  await app.system.update(Book, [{ id, title: 'Emma' }]);
  useQuickClock();
  vi.spyOn(globalThis, 'fetch').mockRejectedValueOnce(new TypeError('fetch failed'));
  await loader.refresh();
  expect(loader.page.get().rows[0].title).not.toBe('Emma');
  await hurryUntil(() => expect(loader.page.get().rows[0].title).toBe('Emma'));
});
