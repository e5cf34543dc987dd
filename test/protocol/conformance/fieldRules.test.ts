import {
  attribute,
  belongsTo,
  entity,
  hasMany,
  Model,
  Validators,
  type EntityError,
} from 'entity-admin/model';
import { afterAll, describe, expect, test } from 'vitest';
import { createDatabase } from '../../support/createDatabase.js';
import { startServer } from '../../support/startServer.js';

const all = { read: true, create: true, update: true, delete: true };
const open = [
  { group: 'Clerk', ...all },
  { group: 'Guest', ...all },
];

@entity('Firm')
class Firm extends Model {
  static acls = [
    { group: 'Clerk', ...all },
    { group: 'Guest', ...all, hiddenFields: ['kind'] },
  ];

  @attribute() kind?: string;
}

@entity('Agent')
class Agent extends Model {
  static acls = [
    { group: 'Clerk', ...all },
    { group: 'Guest', ...all, hiddenFields: ['leftOn'] },
    { group: 'Temp', read: true },
  ];

  @attribute() name?: string;
  @attribute({ type: 'date' }) leftOn?: string;
  @belongsTo(() => Firm) firmId?: string;
}

@entity('Deal')
class Deal extends Model {
  static acls = [
    { group: 'Clerk', ...all },
    { group: 'Guest', ...all, hiddenFields: ['status'] },
    { group: 'Temp', ...all, hiddenFields: ['firmId', 'carrier'] },
  ];

  @attribute() note?: string;
  @attribute() status?: string;
  @belongsTo(() => Firm) firmId?: string;
  @belongsTo(() => Agent, { where: (deal: Deal) => ({ firmId: deal.firmId }) }) agentId?: string;
  @belongsTo(() => Agent, { where: () => ({ leftOn: { isNull: true } }) }) brokerId?: string;

  @Validators.Required()
  @Validators.Length(3)
  @Validators.Custom('known', (carrier) => (carrier === 'nobody' ? 'Unknown carrier.' : null))
  @attribute({ when: { status: 'SHIPPED' } })
  carrier?: string;

  @Validators.Min(1) @attribute({ type: 'integer', when: { status: 'SHIPPED' } }) parcels?: number;
  @Validators.Unique() @attribute({ when: { status: 'BOOKED' } }) slot?: string;
  @Validators.Required() @attribute({ when: { firm: { kind: 'FOREIGN' } } }) taxNumber?: string;
  @attribute({ formula: { sum: 'items.amount' } }) total?: number;
  @Validators.Required() @attribute({ when: { total: { greaterThan: 100 } } }) approval?: string;
  @hasMany(() => Item, 'dealId') items: Item[] = [];
}

@entity('Item')
class Item extends Model {
  static acls = open;

  @belongsTo(() => Deal) dealId?: string;
  declare deal: Deal;
  @Validators.Required()
  @Validators.Min(1)
  @Validators.Unique({ within: ['dealId'] })
  @attribute({ type: 'integer' })
  position = 1;
  @attribute({ type: 'integer' }) amount?: number;
  @belongsTo(() => Agent, { where: (item: Item) => ({ firmId: item.deal.firmId }) }) agentId?: string;
}

@entity('Rate')
class Rate extends Model {
  static acls = open;

  @attribute() region?: string;
  @attribute({ type: 'decimal' }) weight?: string;
  @Validators.Unique({ within: ['region', 'weight'] }) @attribute() code?: string;
}

@entity('Topic', 'Topic', { key: 'text' })
class Topic extends Model {
  static acls = [{ group: 'Clerk', ...all, read: () => ({ isSecret: false }) }];

  @attribute({ type: 'boolean' }) isSecret = false;
  @belongsTo(() => Topic, { isTree: true }) parentId?: string;
  @hasMany(() => Topic, 'parentId') children: Topic[] = [];
}

const database = await createDatabase();
const app = await startServer({
  models: [Firm, Agent, Deal, Item, Rate, Topic],
  database: database.url,
});
afterAll(() => app.close().then(() => database.drop()));
const { system } = app;
const [clerk, guest, temp] = ['Clerk', 'Guest', 'Temp'].map((group) => app.server.as({ groups: [group] }));

const add = async (model, row) => (await system.create(model, [row]))[0].id;

/** The keys of a write's problems by field, and none where it is stored. */
const problemsOf = (write: Promise<unknown>) =>
  write.then(
    () => ({}),
    (error: EntityError) => {
      if (error.code !== 'VALIDATION') throw error;
      return Object.fromEntries(
        Object.entries(error.problems).map(([name, [first]]) => [name, first.key ?? first.message]),
      );
    },
  );

const [acme, zenith, abroad] = [
  await add(Firm, {}),
  await add(Firm, {}),
  await add(Firm, { kind: 'FOREIGN' }),
];
const [ann, zoe] = [
  await add(Agent, { name: 'Kim', firmId: acme }),
  await add(Agent, { name: 'Kim', firmId: zenith }),
];

describe('Unique within', () => {
  const TAKEN = { code: 'problem.uniqueTogether' };
  const create = (...rows: object[]) => problemsOf(clerk.create(Rate, rows));

  test('a value repeats only where one of the other fields differs', async () => {
    expect(
      await create({ code: 'a', region: 'N', weight: '1.0' }, { code: 'a', region: 'S', weight: '1.0' }),
    ).toEqual({});
    expect(await create({ code: 'a', region: 'N', weight: '10' })).toEqual({});
    expect(await create({ code: 'a', region: 'N', weight: '1.00' })).toEqual(TAKEN);
    expect(await create({ code: 'b', region: 'N' }, { code: 'b', region: 'N' })).toEqual(TAKEN);
  });

  test('empty fields of within are equal, and an empty value repeats freely', async () => {
    expect(await create({ code: 'c' }, {}, {})).toEqual({});
    expect(await create({ code: 'c' })).toEqual(TAKEN);
  });

  test('a change of a field of within alone is judged', async () => {
    await add(Rate, { code: 'd', region: 'N' });
    const id = await add(Rate, { code: 'd', region: 'S' });
    expect(await problemsOf(clerk.update(Rate, [{ id, region: 'N' }]))).toEqual(TAKEN);
  });

  test('of simultaneous duplicates one is stored, and the others hear of it at the field', async () => {
    for (const code of ['e', 'f', 'g']) {
      const outcomes = await Promise.all(Array.from({ length: 6 }, () => create({ code, region: 'N' })));
      expect(outcomes.filter((problems) => 'code' in problems)).toEqual(Array(5).fill(TAKEN));
      expect(await system.count(Rate, { where: { code } })).toBe(1);
    }
  });

  test('one save reorders the children and puts a new one between them', async () => {
    const id = await add(Deal, { items: [1, 2, 3].map((position) => ({ position, amount: position })) });
    const read = () => system.get(Item, { where: { dealId: id }, orderBy: [{ path: 'position' }] });
    const [a, b, c] = await read();
    const items = [
      { position: 2, amount: 9 },
      { id: a.id, position: 3 },
      { id: b.id, position: 4 },
      { id: c.id, position: 1 },
    ];
    await clerk.update(Deal, [{ id, items }]);
    expect((await read()).map(({ position, amount }) => [position, amount])).toEqual([
      [1, 3],
      [2, 9],
      [3, 1],
      [4, 2],
    ]);
    expect(await problemsOf(clerk.update(Deal, [{ id, items: [{ id: a.id, position: 1 }] }]))).toEqual({
      'items.position': 'problem.uniqueTogether',
    });
  });
});

describe('where', () => {
  const REFUSED = { agentId: 'problem.notAllowed' };

  test('a target has to meet it, and an empty value matches nothing', async () => {
    expect(await problemsOf(clerk.create(Deal, [{ firmId: acme, agentId: ann }]))).toEqual({});
    expect(await problemsOf(system.create(Deal, [{ firmId: acme, agentId: zoe }]))).toEqual(REFUSED);
    expect(await problemsOf(clerk.create(Deal, [{ agentId: await add(Agent, {}) }]))).toEqual(REFUSED);
  });

  test('an old row that no longer meets it takes other changes, but none of a field that is read', async () => {
    const agentId = await add(Agent, { firmId: acme });
    const id = await add(Deal, { firmId: acme, agentId });
    await system.update(Agent, [{ id: agentId, firmId: abroad }]);
    expect(await problemsOf(clerk.update(Deal, [{ id, note: 'x', agentId }]))).toEqual({});
    expect(await problemsOf(clerk.update(Deal, [{ id, firmId: zenith }]))).toEqual(REFUSED);
    expect(await problemsOf(clerk.update(Deal, [{ id, firmId: zenith, agentId: zoe }]))).toEqual({});
  });

  test('it reads the parent of a nested row, and judges a target of the same request', async () => {
    const create = (row: object) => problemsOf(clerk.create(Deal, [{ firmId: acme, ...row }]));
    expect(await create({ items: [{ agentId: ann }] })).toEqual({});
    expect(await create({ items: [{ agentId: zoe }] })).toEqual({ 'items.agentId': 'problem.notAllowed' });
    expect(await problemsOf(clerk.create(Item, [{ agentId: ann }]))).toEqual(REFUSED);
    expect(await create({ agent: { firmId: acme } })).toEqual({});
    expect(await create({ agent: { firmId: zenith } })).toEqual(REFUSED);
  });

  test('the answer is the same whatever a hidden field of the target holds', async () => {
    const gone = await add(Agent, { leftOn: '2020-01-01' });
    const answers = (service) =>
      Promise.all([ann, gone].map((brokerId) => problemsOf(service.create(Deal, [{ brokerId }]))));
    const refused = { brokerId: 'problem.notAllowed' };
    expect(await answers(clerk)).toEqual([{}, refused]);
    expect(await answers(guest)).toEqual([refused, refused]);
  });

  test('the answer is the same whatever a hidden field of the row holds', async () => {
    const id = await add(Deal, { firmId: acme, agentId: ann });
    expect(await problemsOf(temp.update(Deal, [{ id, note: 'x' }]))).toEqual({});
    for (const agentId of [await add(Agent, { firmId: acme }), zoe])
      expect(await problemsOf(temp.update(Deal, [{ id, agentId }]))).toEqual(REFUSED);
  });

  test('a bulk edit is judged for each row', async () => {
    for (const firmId of [acme, zenith]) await add(Deal, { firmId, note: 'bulk' });
    const rows = await system.get(Deal, { where: { note: 'bulk' } });
    const edit = clerk.update(
      Deal,
      rows.map(({ id }) => ({ id, agentId: ann })),
    );
    await expect(edit).rejects.toMatchObject({ index: rows.findIndex(({ firmId }) => firmId === zenith) });
  });
});

describe('isTree', () => {
  const CIRCLE = { parentId: 'problem.ownAncestor' };
  const move = (...moves: [string, string | null][]) =>
    problemsOf(
      clerk.update(
        Topic,
        moves.map(([id, parentId]) => ({ id, parentId })),
      ),
    );
  const chain = (ids: string[], secret?: string) =>
    system.create(
      Topic,
      ids.map((id, at) => ({ id, parentId: ids[at - 1], isSecret: id === secret })),
    );

  test('a row cannot go under itself or a descendant, however deep and whoever may read the rows between', async () => {
    await chain(
      Array.from({ length: 1500 }, (_, at) => `deep${at}`),
      'deep7',
    );
    expect(await move(['deep0', 'deep0'])).toEqual(CIRCLE);
    expect(await move(['deep0', 'deep1499'])).toEqual(CIRCLE);
    expect(await move(['deep1499', 'deep0'])).toEqual({});
  });

  test('a batch is judged by what it leaves', async () => {
    await chain(['a', 'b']);
    await chain(['c']);
    expect(await move(['a', 'c'], ['c', 'b'])).toEqual(CIRCLE);
    expect(await move(['a', 'b'], ['b', null])).toEqual({});
  });

  test('new rows with given ids, and nested rows, close no circle', async () => {
    const create = (...rows: object[]) => problemsOf(clerk.create(Topic, rows));
    expect(await create({ id: 'x', parentId: 'x' })).toEqual(CIRCLE);
    expect(await create({ id: 'x', parentId: 'y' }, { id: 'y', parentId: 'x' })).toEqual(CIRCLE);
    await chain(['top']);
    expect(await create({ id: 'x', parentId: 'top', children: [{ id: 'top' }] })).toEqual({
      'children.parentId': 'problem.ownAncestor',
    });
  });

  test('of two simultaneous moves that would close a circle, one is refused', async () => {
    for (const round of [1, 2, 3, 4]) {
      const [p, q] = [`p${round}`, `q${round}`];
      await chain([p, `${p}.1`]);
      await chain([q, `${q}.1`]);
      const outcomes = await Promise.all([move([p, `${q}.1`]), move([q, `${p}.1`])]);
      expect(outcomes).toEqual(expect.arrayContaining([{}, CIRCLE]));
    }
  });
});

describe('when', () => {
  const create = (row: object, service = clerk) => problemsOf(service.create(Deal, [row]));
  const update = (row: object, service = clerk) => problemsOf(service.update(Deal, [row as never]));

  test('validators count only where the field applies, and its type everywhere', async () => {
    expect(await create({})).toEqual({});
    expect(await create({ carrier: 'x', parcels: 0 })).toEqual({});
    expect(await create({ carrier: 'nobody' })).toEqual({});
    expect(await create({ parcels: 'many' })).toEqual({ parcels: 'problem.integer' });
    expect(await create({ status: 'SHIPPED', parcels: 0 })).toEqual({
      carrier: 'problem.required',
      parcels: 'problem.min',
    });
    expect(await create({ status: 'SHIPPED', carrier: 'nobody' })).toEqual({ carrier: 'Unknown carrier.' });
  });

  test('a write that makes it apply is judged by the stored value, which is kept when it stops applying', async () => {
    const id = await add(Deal, { carrier: 'x' });
    expect(await update({ id, status: 'SHIPPED' })).toEqual({ carrier: 'problem.tooShort' });
    expect(await update({ id, status: 'SHIPPED', carrier: 'Post' })).toEqual({});
    expect(await system.update(Deal, [{ id, status: 'OPEN' }])).toMatchObject([{ carrier: 'Post' }]);
  });

  test('a value is unique only among the rows where it applies', async () => {
    const id = await add(Deal, { slot: 'one' });
    expect(await create({ slot: 'one', status: 'BOOKED' })).toEqual({});
    expect(await create({ slot: 'one' })).toEqual({});
    expect(await update({ id, status: 'BOOKED' })).toEqual({ slot: 'problem.unique' });
  });

  test('it reads references', async () => {
    expect(await create({ firmId: abroad })).toEqual({ taxNumber: 'problem.required' });
    expect(await create({ firm: { kind: 'FOREIGN' } })).toEqual({ taxNumber: 'problem.required' });
    expect(await update({ id: await add(Deal, { firmId: acme }), firmId: abroad })).toEqual({
      taxNumber: 'problem.required',
    });
  });

  test('it reads a formula over the children that are saved with the row', async () => {
    expect(await create({ items: [{ amount: 101 }] })).toEqual({ approval: 'problem.required' });
    const id = await add(Deal, { items: [{ amount: 100 }] });
    const items = [{ position: 2, amount: 1 }];
    expect(await update({ id, items })).toEqual({ approval: 'problem.required' });
    expect(await update({ id, items, approval: 'Yes' })).toEqual({});
  });

  test('hidden values change no answer and stop no other edit', async () => {
    const ids = [await add(Deal, { status: 'SHIPPED', carrier: 'Post' }), await add(Deal, {})];
    for (const id of ids) {
      expect(await update({ id, note: 'seen' }, guest)).toEqual({});
      expect(await update({ id, carrier: 'x' }, guest)).toEqual({ carrier: 'problem.tooShort' });
    }
    for (const firmId of [acme, abroad]) expect(await create({ firmId }, guest)).toEqual({});
    for (const carrier of ['x', 'Post'])
      expect(await update({ id: await add(Deal, { carrier }), status: 'SHIPPED' }, temp)).toEqual({});
  });
});
