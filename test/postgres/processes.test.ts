import { createServer } from 'entity-admin/server';
import { createClient } from 'graphql-ws';
import pg from 'pg';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { BankProcess, openBank } from '../fixtures/bank/BankProcess.js';
import { Account, models } from '../fixtures/bank/models.js';
import { runOnPostgres } from '../support/createDatabase.js';
import type { HttpClient } from '../support/HttpClient.js';
import { startPostgres } from '../support/postgres.js';

// A cluster of its own, as these tests stop it.
const cluster = await startPostgres();
const [first, second] = [new BankProcess(), new BankProcess()];
afterAll(async () => {
  await Promise.all([first.kill(), second.kill()]);
  await cluster.close();
});
await openBank(cluster.url);
await Promise.all([first, second].map((process) => process.start({ database: cluster.url })));
const here = await first.signIn();
const there = second.adopt(here);

const PATIENTLY = { timeout: 60_000, interval: 100 };
const CREATE = 'mutation ($rows: [AccountInput]) { createAccount(accounts: $rows) { id } }';
const open = async (...balances: number[]) =>
  (await here.data(CREATE, { rows: balances.map((balance) => ({ balance })) })).createAccount.map(
    ({ id }) => id,
  );

/** Collects a subscription's events, and resolves once changes made at the first process arrive. */
async function watch(client: HttpClient, field: string) {
  class SignedInSocket extends WebSocket {
    constructor(url: string, protocol: string) {
      super(url, protocol, { headers: client.headers });
    }
  }
  const socket = createClient({
    url: `${client.url.replace('http', 'ws')}/api/graphql`,
    webSocketImpl: SignedInSocket,
    retryAttempts: 0,
  });
  onTestFinished(() => socket.dispose());
  const seen = { events: [], endings: [] };
  socket.subscribe(
    { query: `subscription { event: ${field} }` },
    {
      next: ({ data, errors }) => (errors ? seen.endings.push(errors) : seen.events.push(data.event)),
      error: (error) => seen.endings.push(error),
      complete: () => seen.endings.push('complete'),
    },
  );
  await expect.poll(() => open(0).then(() => seen.events.length), PATIENTLY).toBeGreaterThan(0);
  return seen;
}

test('a subscriber at one process hears of rows that another one wrote and deleted, however many', async () => {
  const { events } = await watch(there, '_changes(entity: "Account") { changed }');
  // Their keys do not fit in one NOTIFY.
  const ids = await open(...Array.from({ length: 600 }, (_, at) => at));
  await expect
    .poll(() => events.flatMap(({ changed }) => changed), PATIENTLY)
    .toEqual(expect.arrayContaining(ids));
  const deletions = await watch(there, `_changes(entity: "Account", ids: ["${ids[0]}"]) { removed }`);
  await here.data('mutation ($id: ID) { deleteAccount(accountIds: [$id]) { id } }', { id: ids[0] });
  await expect.poll(() => deletions.events.flatMap(({ removed }) => removed), PATIENTLY).toEqual([ids[0]]);
});

test('a subscriber at the writing process hears of a change once', async () => {
  const [near, far] = [
    await watch(here, 'accountChanged { balance }'),
    await watch(there, 'accountChanged { balance }'),
  ];
  for (const balance of [71, 72]) {
    await open(balance);
    for (const { events } of [near, far])
      await expect.poll(() => events, PATIENTLY).toContainEqual({ balance });
  }
  expect(near.events.filter(({ balance }) => balance === 71)).toHaveLength(1);
});

test.each(['fast', 'immediate'] as const)(
  'after PostgreSQL restarts in %s mode, sessions, writes and open subscriptions carry on',
  async (mode) => {
    const rows = await watch(there, 'accountChanged { id }');
    const changes = await watch(there, '_changes(entity: "Account") { isGap }');
    const [before] = await open(1);

    await cluster.stop(mode);
    const { errors } = await here.graphql(CREATE, { rows: [{ balance: -1 }] });
    expect(errors).toMatchObject([{ message: 'The server could not complete the request.' }]);
    await cluster.start();

    await expect.poll(() => changes.events, PATIENTLY).toContainEqual({ isGap: true });
    const [after] = await open(2);
    await expect.poll(() => rows.events, PATIENTLY).toContainEqual({ id: after });
    const { accounts } = await there.data('{ accounts { id balance } }');
    expect(accounts).toEqual(
      expect.arrayContaining([
        { id: before, balance: 1 },
        { id: after, balance: 2 },
      ]),
    );
    expect(accounts.filter(({ balance }) => balance === -1)).toEqual([]);
    expect([...rows.endings, ...changes.endings]).toEqual([]);
  },
);

test('a change that was being read for a subscriber when PostgreSQL stopped still arrives', async () => {
  const { events, endings } = await watch(there, 'accountChanged { balance }');
  const writer = await createServer({ models, database: cluster.url });
  // Each event looks the subscriber up, so this lock holds it up.
  const blocker = new pg.Client(cluster.url).on('error', () => undefined);
  await blocker.connect();
  await blocker.query('begin; lock table "Clerk"');
  await writer.system.create(Account, [{ balance: 99 }]);
  // Closing waits until the change is announced.
  await writer.close();
  await expect
    .poll(() => runOnPostgres(cluster.url, 'select 1 from pg_locks where not granted'), PATIENTLY)
    .not.toEqual([]);
  await cluster.restart('immediate');
  await expect.poll(() => events, PATIENTLY).toContainEqual({ balance: 99 });
  expect(endings).toEqual([]);
});
