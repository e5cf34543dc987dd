import { createDataSource } from 'entity-admin';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { describe as entityOf } from '../../src/model/EntityInfo.js';
import { orderHooks, seen } from '../fixtures/actions/hooks.js';
import { Depot, models, Order, Shipment, Worker } from '../fixtures/actions/models.js';
import { openFilters } from '../support/openFilters.js';
import type { Actor } from './cast/Actor.js';
import { startCast } from './cast/startCast.js';
import { subscribe } from './cast/subscribe.js';

const app = await startCast({
  models,
  hooks: [orderHooks],
  limits: { batch: 5 },
  permissionsGroup: 'Warehouse',
  filters: {
    ...openFilters(models),
    Order: () => ({ or: [{ region: { isNull: true } }, { region: { notEqual: 'abroad' } }] }),
  },
});
const [warehouse, driver, intern, packer, viewer] = (await Promise.all(
  ['Warehouse', 'Driver', 'Intern', 'Packer', 'Viewer'].map((group) =>
    app.hire(Worker, [group], { region: 'north' }),
  ),
)) as [Actor, Actor, Actor, Actor, Actor];

beforeEach(() => {
  seen.inputs.length = 0;
});
afterEach(() => {
  if (app.faults.length > 0) throw app.faults.pop();
});

const place = async (values: object = {}) => (await app.add(Order, values)).id;
const statusOf = async (id: number) => (await app.stored(Order, id))?.status;
const SHIP = 'mutation ($ids: [ID], $input: ShipOrderInput) { shipOrder(ids: $ids, input: $input) { id } }';
const ship = (who: Actor, ids: unknown[], input: object | null = { carrier: 'Post' }) =>
  who.mutate(SHIP, { ids, input });
const run = (who: Actor, action: string, id: number) =>
  who.mutate(`mutation { ${action}Order(ids: [${id}]) { id } }`);
const actionsOn = async (who: Actor, id: number): Promise<string[]> =>
  (await who.data(`{ order(id: ${id}) { _can { actions } } }`)).order._can.actions;
const historyOf = async (who: Actor, id: number) =>
  (
    await who.data(
      `{ _history(entity: "Order", id: ${id}) { action actionName user { id } changes { field from to } } }`,
    )
  )._history;

describe('running an action', () => {
  test('saves what the handler sets and what it writes, through hooks, with no update right', async () => {
    const id = await place();
    const { shipOrder } = await warehouse.data(
      `mutation { shipOrder(ids: [${id}], input: { carrier: "Post", mode: ROAD }) { status carrier note _can { update } } }`,
    );
    expect(shipOrder).toEqual([
      { status: 'SHIPPED', carrier: 'POST', note: '1 by ROAD', _can: { update: false } },
    ]);
  });

  test('gives the handler the values of formulas', async () => {
    const id = await place({ lines: [{ amount: 3 }, { amount: 4 }] });
    expect(await run(warehouse, 'invoice', id)).toBe('done');
    expect((await app.stored(Order, id))?.note).toBe('Invoiced 7');
  });

  test('runs once for a repeated id', async () => {
    const [a, b] = [await place(), await place()];
    const { data } = await warehouse.graphql(SHIP, { ids: [b, a, String(b)], input: { carrier: 'Post' } });
    expect(data.shipOrder).toEqual([{ id: b }, { id: a }]);
    expect(seen.inputs).toHaveLength(2);
  });

  test('ships each order once when several requests ship them at the same time', async () => {
    const depot = await app.add(Depot, {});
    const order = { depotId: depot.id, lines: [{ amount: 10 }] };
    const ids = [await place(order), await place(order)];
    const answers = await Promise.all(
      [ids, ids.toReversed(), ids, ids.toReversed()].map((each) =>
        warehouse.graphql(SHIP, { ids: each, input: { carrier: 'Post' } }),
      ),
    );
    const reasons: string[] = answers.map(({ errors }) => errors?.[0].extensions.reason.key ?? 'done');
    expect(reasons.toSorted()).toEqual(['done', 'problem.notNow', 'problem.notNow', 'problem.notNow']);
    expect((await app.stored(Depot, depot.id))?.stock).toBe(80);
  });

  test("tests a later row as an earlier row's handler has left it", async () => {
    const old = await place();
    const newer = await place({ replaces: old });
    expect(await ship(warehouse, [newer, old])).toBe('CONFLICT');
    expect(warehouse.refusal?.extensions?.index).toBe(1);
    expect([await statusOf(newer), await statusOf(old)]).toEqual(['CONFIRMED', 'CONFIRMED']);
  });

  test("leaves nothing behind when a later row is refused, in the handler's own words", async () => {
    const depot = await app.add(Depot, { stock: 15 });
    const order = { depotId: depot.id, lines: [{ amount: 10 }] };
    const [a, b] = [await place(order), await place(order)];
    seen.committed.length = 0;
    expect(await ship(warehouse, [a, b])).toBe('VALIDATION');
    expect(warehouse.refusal).toMatchObject({ message: 'Not enough in stock.', extensions: { index: 1 } });
    expect([await statusOf(a), (await app.stored(Depot, depot.id))?.stock]).toEqual(['CONFIRMED', 15]);
    expect(await historyOf(warehouse, a)).toMatchObject([{ action: 'create' }]);
    expect(seen.committed).toEqual([]);
  });

  test('validates what the handler sets on the row, and names that row', async () => {
    const id = await place();
    expect(await ship(warehouse, [id], { carrier: 'A very long name' })).toBe('VALIDATION');
    expect(warehouse.refusal).toMatchObject({
      message: expect.stringMatching(/carrier: .*12/i),
      extensions: { index: 0 },
    });
    expect((await app.stored(Order, id))?.note).toBeNull();
  });

  test('is held to the batch limit', async () => {
    expect(await ship(warehouse, [1, 2, 3, 4, 5, 6])).toBe('LIMIT_EXCEEDED');
    expect(seen.inputs).toEqual([]);
  });

  test('is announced to subscribers even where it changes no field', async () => {
    const id = await place();
    const live = subscribe(viewer, 'subscription { _changes(entity: "Order") { changed } }');
    await live.begun(() => run(warehouse, 'remind', id));
    expect(live.events[0]).toEqual({ changed: [String(id)] });
  });

  test('needs no rule on the system service, where `when` and validation still count', async () => {
    const id = await place();
    await expect(app.system.run(Order, 'ship', [id])).rejects.toMatchObject({ code: 'VALIDATION' });
    const input = new Shipment({ carrier: 'Post' });
    expect(await app.system.run(Order, 'ship', [id], input)).toMatchObject([{ id, status: 'SHIPPED' }]);
    await expect(app.system.run(Order, 'ship', [id], input)).rejects.toMatchObject({ code: 'CONFLICT' });
    await app.system.run(Order, 'purge', [id]);
    expect(await app.stored(Order, id)).toBeUndefined();
  });

  test.each([
    ['toString', undefined, 'Order has no action "toString".'],
    ['remind', { carrier: 'Post' }, 'has no field "carrier"'],
    ['ship', { depot: { country: 'FR' } }, 'has no field "depot"'],
    ['ship', 'Post', 'must be an object'],
  ])('refuses %s with %j as a bad request', async (action, input, message) => {
    await expect(app.system.run(Order, action, [await place()], input as object)).rejects.toMatchObject({
      code: 'BAD_QUERY',
      message: expect.stringContaining(message),
    });
  });
});

describe('the right to an action', () => {
  test('is not given by the right to update, nor to a visitor', async () => {
    const id = await place();
    expect([await ship(viewer, [id]), await ship(app.visitor, [id])]).toEqual([
      'FORBIDDEN',
      'UNAUTHENTICATED',
    ]);
    expect(await run(warehouse, 'purge', id)).toBe('FORBIDDEN');
    expect(await actionsOn(viewer, id)).toEqual([]);
  });

  test('follows its rule on each row, before the input is looked at', async () => {
    const [north, south] = [await place({ region: 'north' }), await place({ region: 'south' })];
    expect([await actionsOn(driver, north), await actionsOn(driver, south)]).toEqual([['ship'], []]);
    expect(await ship(driver, [south], null)).toBe('FORBIDDEN');
    expect(await ship(driver, [north, south])).toBe('FORBIDDEN');
    expect(await ship(driver, [north])).toBe('done');
    expect(await actionsOn(driver, north)).toEqual([]);
  });

  test("ends at the server's filters", async () => {
    expect(await ship(warehouse, [await place({ region: 'abroad' })])).toBe('NOT_FOUND');
  });

  test('shows in the session', async () => {
    const actionsOf = async (who: Actor) => (await who.data('{ _session }'))._session.rights.Order.actions;
    expect(await Promise.all([driver, intern, viewer].map(actionsOf))).toEqual([['ship'], ['remind'], []]);
  });

  const depot = async (values: object) => ({ depotId: (await app.add(Depot, values)).id });
  test.each<[string, string, () => Actor, () => Promise<object[]>]>([
    ['a hidden field', 'ship', () => intern, async () => [{}, { status: 'DRAFT' }]],
    [
      "a formula's hidden input",
      'invoice',
      () => packer,
      async () => [{ lines: [{}] }, { lines: [{ amount: 0 }] }],
    ],
    [
      "a child's hidden field",
      'archive',
      () => packer,
      async () => [{ lines: [{ amount: 0 }] }, { lines: [{}] }],
    ],
    [
      'an unreadable row',
      'release',
      () => warehouse,
      async () => [await depot({ isSecret: true }), await depot({ isSecret: true, stock: 0 })],
    ],
  ])('is withheld where `when` reads %s, whatever its value', async (_, action, who, rows) => {
    const [meets, fails] = await Promise.all((await rows()).map(place));
    for (const id of [meets!, fails!]) {
      expect(await actionsOn(who(), id)).not.toContain(action);
      expect(await run(who(), action, id)).toBe('FORBIDDEN');
    }
    const input = action === 'ship' ? { carrier: 'Post' } : undefined;
    expect(await app.system.run(Order, action, [meets!], input)).toHaveLength(1);
    await expect(app.system.run(Order, action, [fails!], input)).rejects.toMatchObject({ code: 'CONFLICT' });
  });

  test('follows a `when` over related rows that the user sees', async () => {
    const empty = await place({ status: 'DRAFT', ...(await depot({ stock: 0 })) });
    const full = await place({ status: 'DRAFT', lines: [{}], ...(await depot({})) });
    expect(await actionsOn(warehouse, empty)).toEqual(['archive', 'remind']);
    expect(await actionsOn(warehouse, full)).toEqual(['invoice', 'release', 'remind']);
  });

  test('is described and explained on the Permissions page', async () => {
    const { entities } = (await warehouse.data('{ _permissions }'))._permissions;
    const { actions, acls } = entities.find(({ name }: { name: string }) => name === 'Order');
    expect(actions[0]).toMatchObject({ name: 'ship', label: 'Ship', when: { subject: 'Status' } });
    expect(acls[1].actions).toMatchObject({ ship: { subject: 'Region' } });

    const [ready, draft] = [await place({ region: 'south' }), await place({ status: 'DRAFT' })];
    const explain = async (who: Actor, id: number) =>
      (await warehouse.data(`{ _explain(entity: "Order", action: "ship", id: ${id}, userId: "${who.id}") }`))
        ._explain;
    expect(await explain(warehouse, ready)).toMatchObject({ allowed: true, when: { outcome: 'holds' } });
    expect(await explain(warehouse, draft)).toMatchObject({ allowed: false, when: { outcome: 'fails' } });
    expect(await explain(intern, ready)).toMatchObject({ allowed: false, when: { outcome: 'hidden' } });
    expect((await explain(driver, ready)).acls[1].outcome).toBe('conditionFails');
    expect((await explain(viewer, ready)).acls[4].outcome).toBe('noRule');
  });
});

describe("an action's input", () => {
  const problemsOf = async (input: object | null) => {
    expect(await ship(warehouse, [await place()], input)).toBe('VALIDATION');
    expect(seen.inputs).toEqual([]);
    return warehouse.refusal?.extensions?.fields as Record<string, string[]>;
  };

  test('is an instance of its class, with the defaults of the fields that are left out', async () => {
    await ship(warehouse, [await place()], { carrier: 'Post', parcels: null });
    expect(seen.inputs[0]).toBeInstanceOf(Shipment);
    expect(seen.inputs[0]).toMatchObject({ carrier: 'Post', mode: 'ROAD', parcels: undefined });
  });

  test('is validated even where it is absent', async () => {
    expect(Object.keys(await problemsOf(null))).toEqual(['carrier']);
  });

  test('is refused with all its problems at their fields', async () => {
    const problems = await problemsOf({ parcels: 0, mode: 'AIR', country: 'Nowhere' });
    expect(Object.keys(problems).toSorted()).toEqual(['carrier', 'country', 'flight', 'parcels']);
  });

  test('has no value in a field whose `when` does not hold', async () => {
    await ship(warehouse, [await place()], { carrier: 'Post', flight: 'LH 400' });
    expect(seen.inputs).toMatchObject([{ flight: undefined }]);
  });

  test('refers only to a row that the user may read, and that meets `where`', async () => {
    const [secret, open] = [
      await app.add(Depot, { isSecret: true }),
      await app.add(Depot, { country: 'FR' }),
    ];
    const missing = await problemsOf({ carrier: 'Post', depotId: crypto.randomUUID() });
    expect(Object.keys(missing)).toEqual(['depotId']);
    expect(await problemsOf({ carrier: 'Post', depotId: secret.id })).toEqual(missing);
    const input = { carrier: 'Post', depotId: open.id };
    expect(Object.keys(await problemsOf({ ...input, country: 'DE' }))).toEqual(['depotId']);
    expect(await ship(warehouse, [await place()], { ...input, country: 'FR' })).toBe('done');
  });

  test('carries an uploaded file from the data source to the row', async () => {
    const id = await place();
    const source = createDataSource({ url: `${app.url}/api`, headers: warehouse.headers });
    await source.run(entityOf(Order), 'ship', [id], { carrier: 'Post', waybill: new File(['W-1'], 'w.txt') });
    const { waybill } = (await app.stored(Order, id))!;
    expect((await warehouse.rest('GET', `/api/files/${waybill as string}`)).body).toBe('W-1');
  });

  test('does not take a stored file that the user may not read', async () => {
    const { waybill } = await app.add(Order, { region: 'abroad', waybill: new File(['W-2'], 'w.txt') });
    expect(Object.keys(await problemsOf({ carrier: 'Post', waybill }))).toEqual(['waybill']);
  });
});

describe('the history', () => {
  test("has one entry under the action's name, with all that it changed and that the reader may see", async () => {
    const id = await place();
    await ship(warehouse, [id]);
    const carrier = { field: 'carrier', from: null, to: 'POST' };
    const entry = { action: 'update', actionName: 'ship', user: { id: warehouse.id } };
    const changes = [
      { field: 'note', from: null, to: '1 by ROAD' },
      { field: 'status', from: 'CONFIRMED', to: 'SHIPPED' },
      carrier,
    ];
    expect(await historyOf(warehouse, id)).toMatchObject([
      { ...entry, changes },
      { action: 'create', actionName: null },
    ]);
    expect((await historyOf(intern, id))[0]).toEqual({ ...entry, changes: [carrier] });
  });

  test('names an action that changed no field', async () => {
    const id = await place();
    await run(warehouse, 'remind', id);
    expect((await historyOf(viewer, id))[0]).toMatchObject({ actionName: 'remind', changes: [] });
  });
});
