import { createServer } from 'entity-admin/server';
import { createClient } from 'graphql-ws';
import { once } from 'node:events';
import { connect, createServer as createRelay, type AddressInfo, type Socket } from 'node:net';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import { modelOf, upgrades } from '../support/upgrades.js';

const Note = modelOf('Note', {}, { key: 'integer' });
const PATIENTLY = { timeout: 60_000, interval: 50 };

async function start(database: string) {
  const server = await createServer({ models: [Note], database });
  onTestFinished(server.close);
  return { ...server, create: (id?: number) => server.system.create(Note, [{ id }] as never) };
}

type Running = Awaited<ReturnType<typeof start>>;

/** Collects a server's `_changes`, and resolves once those of `writer` arrive. */
async function watch(server: Running, writer: Running) {
  const url = `${(await server.listen()).url.replace('http', 'ws')}/api/graphql`;
  const socket = createClient({ url, webSocketImpl: WebSocket, retryAttempts: 0 });
  onTestFinished(() => socket.dispose());
  const seen: string[] = [];
  socket.subscribe<{ _changes: { changed: string[]; isGap: boolean } }>(
    { query: 'subscription { _changes(entity: "Note") { changed isGap } }' },
    {
      next: ({ data }) => seen.push(...data._changes.changed, ...(data._changes.isGap ? ['gap'] : [])),
      error: (error) => seen.push(String(error)),
      complete: () => undefined,
    },
  );
  await expect.poll(() => writer.create().then(() => seen.length), PATIENTLY).toBeGreaterThan(0);
  return seen;
}

async function twoSchemas() {
  const db = await upgrades();
  await db.sql('create schema staging');
  const url = `${db.url}?options=-c%20search_path=staging`;
  return { db, live: await start(db.url), staging: await start(url), alsoStaging: await start(url) };
}

test('a schema’s subscribers hear of its own changes only', async () => {
  const { db, live, staging, alsoStaging } = await twoSchemas();
  await db.sql(
    ['public', 'staging']
      .map(
        (schema) =>
          `insert into ${schema}."Note" values (9001, now(), now(), null, 1), (9002, now(), now(), null, 1)`,
      )
      .join(';'),
  );
  const alsoLive = await start(db.url);
  const [inLive, inStaging] = [await watch(live, alsoLive), await watch(staging, alsoStaging)];
  await alsoLive.system.delete(Note, [9001]);
  await alsoLive.create(9001);
  await alsoStaging.system.delete(Note, [9002]);
  await alsoStaging.create(9002);
  await expect.poll(() => inLive.includes('9001') && inStaging.includes('9002'), PATIENTLY).toBe(true);
  await Promise.all([alsoLive.create(9500), alsoStaging.create(9500)]);
  await expect.poll(() => inLive.includes('9500') && inStaging.includes('9500'), PATIENTLY).toBe(true);
  expect(inLive).not.toContain('9002');
  expect(inStaging).not.toContain('9001');
});

test('a process that uses one channel for every schema hears and is heard', async () => {
  const { db, staging, alsoStaging } = await twoSchemas();
  const earlier = new pg.Client(db.url);
  const heard: unknown[] = [];
  earlier.on('notification', ({ payload }) => heard.push(...JSON.parse(payload).ids));
  await earlier.connect();
  onTestFinished(() => earlier.end());
  await earlier.query('listen entity_admin');
  const seen = await watch(staging, alsoStaging);
  await alsoStaging.create(9001);
  await expect.poll(() => heard, PATIENTLY).toContain(9001);
  await db.sql('insert into staging."Note" values (9002, now(), now(), null, 1)');
  await db.sql(`notify entity_admin, '{"origin":"earlier","entity":"Note","ids":[9002]}'`);
  await expect.poll(() => seen, PATIENTLY).toContain('9002');
  expect(seen.filter((id) => id === '9001')).toHaveLength(1);
});

test('a listening connection that goes silent is replaced after two pings, and the gap is reported', async () => {
  const db = await upgrades();
  const { port, hostname } = new URL(db.url);
  const listening: Socket[] = [];
  const relay = createRelay((near) => {
    const far = connect(Number(port), hostname);
    near.on('data', (data) => data.includes('listen ') && listening.push(far));
    near.on('error', () => undefined).on('close', () => far.destroy());
    near.pipe(far.on('error', () => undefined)).pipe(near);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  const relayed = new URL(db.url);
  relayed.host = `127.0.0.1:${(relay.address() as AddressInfo).port}`;

  const intervals = vi.spyOn(globalThis, 'setInterval');
  onTestFinished(() => intervals.mockRestore());
  const writer = await start(db.url);
  const seen = await watch(await start(relayed.href), writer);
  const [ping] = intervals.mock.calls.find(([, ms]) => ms === 20_000);
  listening[0].unpipe();
  ping();
  ping();
  await expect.poll(() => seen, PATIENTLY).toContain('gap');
  await writer.create(9001);
  await expect.poll(() => seen, PATIENTLY).toContain('9001');
});
