import { createClient } from 'graphql-ws';
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Company, Employee, Memo } from '../../fixtures/companies.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { system } = app;
const [ada, sam] = [await app.bearer('ada@example.com'), await app.bearer('sam@example.com')];
afterAll(() => app.close());

/** Markers have the highest keys, so that of changes that are sent together, theirs come last. */
const FIRST_MARKER = 1_000_000;
let nextMarker = FIRST_MARKER;
const addMarker = () => system.create(Memo, [{ id: nextMarker++, isPublic: true }]);
const until = (check) => vi.waitFor(check, { timeout: 60_000 });

beforeEach(app.reset);

function subscribe(query, caller = ada) {
  const client = createClient({
    url: `${app.url.replace('http', 'ws')}/api/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: caller.headers,
    retryAttempts: 0,
  });
  onTestFinished(() => client.dispose());
  const heard = { events: [], errors: [] };
  client.subscribe(
    { query },
    {
      next: ({ data, errors = [] }) => {
        if (data) heard.events.push(Object.values(data)[0]);
        heard.errors.push(...errors);
      },
      error: (errors) => heard.errors.push(...[errors].flat()),
      complete: () => undefined,
    },
  );
  return heard;
}

/** graphql-ws confirms no subscription, and no event can prove that none was sent. Marker rows do both. */
async function watchMemos(args = '', caller = ada) {
  const { events } = subscribe(`subscription { memoChanged${args} { id text amount } }`, caller);
  async function catchUp() {
    const first = nextMarker;
    await until(async () => {
      await addMarker();
      expect(events.some(({ id }) => id >= first)).toBe(true);
    });
    return events.splice(0).filter(({ id }) => id < FIRST_MARKER);
  }
  await catchUp();
  return catchUp;
}

test('companyChanged gives an event after a company is saved, with its navigations', async () => {
  const { events } = subscribe('subscription { companyChanged { id employees { id } } }', app.visitor);
  await until(async () => {
    await system.update(Company, [{ id: 4, content: String(performance.now()) }]);
    expect(events[0]).toEqual({ id: 4, employees: [{ id: 5 }] });
  });
});

test('a create and an update each give the row, through any door', async () => {
  const catchUp = await watchMemos();
  await ada.data('mutation { createMemo(memos: [{ id: 1, text: "new" }]) { id } }');
  expect(await catchUp()).toEqual([{ id: 1, text: 'new', amount: null }]);
  await ada.rest('PUT', '/api/entity/Memo', { id: 1, amount: 5 });
  expect(await catchUp()).toEqual([{ id: 1, text: 'new', amount: 5 }]);
});

test('a delete, a change to another entity and a save that changes nothing give no event', async () => {
  await system.create(Memo, [{ id: 1 }, { id: 2, text: 'same' }]);
  const catchUp = await watchMemos();
  await system.delete(Memo, [1]);
  await system.update(Employee, [{ id: 2, age: 99 }]);
  await system.update(Memo, [{ id: 2, text: 'same' }]);
  expect(await catchUp()).toEqual([]);
});

test('the filter arguments choose the rows', async () => {
  const catchUp = await watchMemos('(where: { path: "isPublic", value: "true" })');
  await system.create(Memo, [{ id: 1 }, { id: 2, isPublic: true }]);
  expect(await catchUp()).toMatchObject([{ id: 2 }]);
});

test('a subscriber gets only the rows and fields that they may read', async () => {
  const catchUp = await watchMemos('', sam);
  await system.create(Memo, [
    { id: 1, text: 'private' },
    { id: 2, text: 'public', isPublic: true, amount: 9 },
  ]);
  expect(await catchUp()).toEqual([{ id: 2, text: 'public', amount: null }]);
});

test('only what is committed is sent', async () => {
  await system.create(Memo, [{ id: 1 }, { id: 2 }]);
  const catchUp = await watchMemos();
  await system.transaction(Memo, async (service) => {
    await service.update(Memo, [{ id: 1, text: 'draft' }]);
    const undone = service.transaction(Memo, async (inner) => {
      await inner.update(Memo, [{ id: 2, text: 'undone' }]);
      throw new Error('undo');
    });
    await expect(undone).rejects.toThrow('undo');
    await service.update(Memo, [{ id: 1, text: 'final' }]);
  });
  await expect(system.update(Memo, [{ id: 2, text: 'refused' }, { id: 3 }])).rejects.toThrow('Not found');
  const events = await catchUp();
  expect(new Set(events.map(({ id, text }) => [id, text].join(' ')))).toEqual(new Set(['1 final']));
});

test('_changes names written rows, and those of the given ids that are gone or out of reach', async () => {
  await system.create(
    Memo,
    [1, 2, 3].map((id) => ({ id, isPublic: true })),
  );
  const { events } = subscribe(
    'subscription { _changes(entity: "Memo", ids: [1, 2]) { changed removed } }',
    sam,
  );
  const written = [];
  await until(async () => {
    const [{ id }] = await addMarker();
    written.push(String(id));
    expect(written).toContain(events[0]?.changed[0]);
  });
  await system.delete(Memo, [3, 1]);
  await system.update(Memo, [{ id: 2, isPublic: false }]);
  await until(() => expect(events.flatMap(({ removed }) => removed)).toEqual(['1', '2']));
});

test('a mistake in a subscription is BAD_QUERY', async () => {
  const { errors } = subscribe('subscription { memoChanged(where: { path: "nope" }) { id } }');
  await until(() => expect(errors).toMatchObject([{ extensions: { code: 'BAD_QUERY' } }]));
});

/** The first event of a subscription that asks for one. */
async function confirmation(caller, args = '') {
  const { events } = subscribe(
    `subscription { _changes(entity: "Memo", confirm: true${args}) { changed isGap quietMs } }`,
    caller,
  );
  await until(() => expect(events).not.toEqual([]));
  return events[0];
}

test('a confirmed subscription says for how long no readable row has been written', async () => {
  await confirmation(ada);
  const start = performance.now();
  await addMarker();
  await new Promise((resolve) => setTimeout(resolve, 50));
  const middle = performance.now();
  await system.create(Memo, [{ isPublic: false }]);

  const ofAda = await confirmation(ada);
  expect(ofAda).toMatchObject({ changed: [], isGap: false });
  expect(ofAda.quietMs).toBeLessThanOrEqual(performance.now() - middle);
  const asked = performance.now();
  const { quietMs } = await confirmation(sam);
  expect(quietMs).toBeGreaterThan(asked - middle);
  expect(quietMs).toBeLessThanOrEqual(performance.now() - start);
});

test('a confirmed subscription to a row that has gone vouches for no time', async () => {
  expect(await confirmation(ada, ', ids: [999]')).toMatchObject({ quietMs: 0 });
});
