import { EntityError, type CrudService } from 'entity-admin/model';
import { allData, recordSql } from 'entity-admin/testing';
import { describe, expect, test } from 'vitest';
import {
  checked,
  Clerk,
  Line,
  Order,
  OrderTag,
  Product,
  Tag,
  Voucher,
} from '../../fixtures/hooked/models.js';
import { startHooked } from '../../fixtures/hooked/startHooked.js';
import { PASSWORD } from '../../support/startServer.js';

const app = await startHooked();
const { server, system, clerk, client, ada, on, faults } = app;

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
const refuse = (message = 'Not today.', details = {}) => {
  throw new EntityError('VALIDATION', message, details);
};

async function newOrder(values: object = {}) {
  const [order] = await clerk.create(Order, [values], { include: ['lines'] });
  return order;
}

const reload = async (id: string) => (await system.get(Order, { where: { id }, include: ['lines'] }))[0];

/** Adds one to an order's `edits`, by reading and writing it as an app would. */
async function countEdit(database: CrudService, id: string | undefined) {
  const [order] = await database.get(Order, { where: { id }, lock: true });
  await database.update(Order, [{ id: order.id, _version: order._version, edits: order.edits + 1 }]);
}

/** Lists each call of these models' hooks. */
function listen(...models) {
  const calls: string[] = [];
  for (const model of models) {
    const note = (hook: string) => () => void calls.push(`${model.name}.${hook}`);
    on(model, { beforeSave: note('before'), afterSave: note('after'), beforeDelete: note('delete') });
  }
  return calls;
}

describe('every way to write runs hooks', () => {
  const SAVE = ['Product.before', 'Product.after'];
  test.each<[string, (id: string) => Promise<unknown>, string[]]>([
    [
      'a GraphQL create',
      () => client.data('mutation { createProduct(products: [{ name: "B" }]) { id } }'),
      SAVE,
    ],
    [
      'a GraphQL update',
      (id) => client.data(`mutation { updateProduct(products: [{ id: "${id}", name: "B" }]) { id } }`),
      SAVE,
    ],
    [
      'a GraphQL delete',
      (id) => client.data(`mutation { deleteProduct(productIds: ["${id}"]) { id } }`),
      ['Product.delete'],
    ],
    [
      'a conditional update',
      (id) =>
        client.data(
          `mutation { updateProductsConditional(ids: ["${id}"], fieldsToUpdate: ["name"], valuesToUpdate: { name: "B" }) { value } }`,
        ),
      SAVE,
    ],
    [
      'a conditional delete',
      (id) => client.data(`mutation { deleteProductsConditional(ids: ["${id}"]) { value } }`),
      ['Product.delete'],
    ],
    ['a REST update', (id) => client.rest('PUT', '/api/entity/Product', { id, name: 'B' }), SAVE],
    ['a REST delete', (id) => client.rest('DELETE', `/api/entity/Product/${id}`), ['Product.delete']],
    ['server.system', (id) => system.update(Product, [{ id, name: 'B' }]), SAVE],
    ['an import', (id) => app.importRows('Product', [{ id, name: 'B' }, { name: 'C' }]), [...SAVE, ...SAVE]],
    ['a nested target', (id) => clerk.create(Line, [{ product: { id, name: 'B' } }]), SAVE],
    ['but not an update that changes nothing', (id) => clerk.update(Product, [{ id, name: 'A' }]), []],
  ])('%s', async (_name, write, expected) => {
    const [{ id }] = await system.create(Product, [{ name: 'A' }]);
    const calls = listen(Product);
    await write(id);
    expect(calls).toEqual(expected);
  });

  test('nested rows and links, between the hooks of their parent, and then the cascade', async () => {
    const calls = listen(Order, Line, OrderTag);
    const { id } = await newOrder({ lines: [{}, {}], tags: [{ name: 'Rush' }] });
    await clerk.delete(Order, [id]);
    expect(calls.join(' ')).toBe(
      'Order.before Line.before Line.after Line.before Line.after OrderTag.before OrderTag.after Order.after ' +
        'Order.delete Line.delete Line.delete OrderTag.delete',
    );
  });

  test('a reference that a deletion empties', async () => {
    const [gift] = await system.create(Product, [{}]);
    const { id } = await newOrder({ giftId: gift.id });
    on(Order, { beforeSave: (order, { changedFields }) => (order.note = `lost ${changedFields.join()}`) });
    await clerk.delete(Product, [gift.id]);
    expect(await reload(id)).toMatchObject({ giftId: null, note: 'lost giftId' });
  });

  test("a change of one's own password, which no hook is shown", async () => {
    const seen: unknown[] = [];
    const note = (row, { before, changedFields, user }) =>
      seen.push([row.password, before.password, user.password, changedFields, user.id]);
    on(Clerk, { beforeSave: note, afterSave: note });
    await client.rest('POST', '/api/account/password', { currentPassword: PASSWORD, newPassword: PASSWORD });
    const expected = [undefined, undefined, undefined, ['password'], ada.id];
    expect(seen).toEqual([expected, expected]);
  });

  test("a child's edit reaches its parent, with the totals before and after, and one sent back unchanged does not", async () => {
    const { id, lines } = await newOrder({ lines: [{ quantity: 1 }, { quantity: 2 }] });
    const seen: unknown[] = [];
    on(Order, {
      afterSave: (order, { before, changedFields }) => seen.push([before?.total, order.total, changedFields]),
      afterCommit: ([{ before, after, changedFields }]) =>
        seen.push([before?.total, after?.total, changedFields]),
    });
    on(Line, { beforeSave: (line, { before }) => seen.push([before?.total, line.total]) });
    await clerk.update(Order, [{ id, lines }]);
    expect(seen).toEqual([]);
    await clerk.update(Order, [{ id, lines: [{ id: lines![0].id, quantity: 5 }] }]);
    await pause();
    expect(seen).toEqual([
      [10, 50],
      [30, 70, ['lines']],
      [30, 70, ['lines']],
    ]);
    expect(checked.at(-1)).toMatchObject({ before: { total: 30 }, after: { total: 70 } });
  });
});

describe('beforeSave', () => {
  test('fills a required read-only field, and a tenant that the user cannot read', async () => {
    const order = await newOrder();
    expect(order).toMatchObject({ number: expect.any(Number), branchId: ada.branchId });
    expect((await app.historyOf('Order', order.id))[0].changes).toContainEqual({
      field: 'number',
      from: null,
      to: order.number,
    });
  });

  test('is not reached by a user whom a rule, a field right or a stale version refuses', async () => {
    const [open, closed] = [await newOrder(), await newOrder({ status: 'CLOSED' })];
    await system.update(Order, [{ id: open.id, note: 'newer' }]);
    const calls = listen(Order);
    const codeOf = (rows) => clerk.update(Order, rows).catch(({ code }) => code);
    expect(
      await codeOf([
        { id: open.id, note: 'a' },
        { id: closed.id, note: 'a' },
      ]),
    ).toBe('FORBIDDEN');
    expect(await codeOf([{ id: open.id, number: 99 }])).toBe('FORBIDDEN');
    expect(await codeOf([{ id: open.id, note: 'a', _version: open._version }])).toBe('CONFLICT');
    expect(await codeOf([{ id: open.id, giftId: 'no key' }])).toBe('VALIDATION');
    expect(calls).toEqual([]);
  });

  test.each([
    ['validators', { note: 'x'.repeat(21) }, { code: 'VALIDATION', fields: { note: [expect.any(String)] } }],
    ["the field's type", { edits: 'many' }, { code: 'VALIDATION', fields: { edits: [expect.any(String)] } }],
    ['the updateTo rule', { branchId: undefined }, { code: 'FORBIDDEN' }],
    ['the check', { note: 'unchecked' }, { message: 'The check refuses.' }],
    [
      'the key staying',
      { id: crypto.randomUUID() },
      { message: expect.stringContaining('cannot change the id') },
    ],
    [
      'lists being written by database',
      { lines: [new Line()] },
      { message: expect.stringContaining('Order.lines') },
    ],
  ])('what it sets is bound by %s', async (_name, values, error) => {
    const { id } = await newOrder();
    on(Order, { beforeSave: (order) => Object.assign(order, values) });
    await expect(clerk.update(Order, [{ id, note: 'a' }])).rejects.toMatchObject(error);
  });

  test('what it sets, puts back or changes in place decides changedFields and the history', async () => {
    const { id } = await newOrder({ note: 'kept', extra: { seen: [] } });
    let changed;
    on(Order, {
      beforeSave(order, { before }) {
        Object.assign(order, { note: before?.note, edits: '3' });
        order.extra?.seen.push('hook');
      },
      afterSave: (order, { changedFields }) => (changed = [changedFields, order.edits]),
    });
    await clerk.update(Order, [{ id, note: 'lost' }]);
    expect(changed).toEqual([['edits', 'extra'], 3]);
    expect((await app.historyOf('Order', id))[1].changes).toEqual([
      { field: 'edits', from: 0, to: 3 },
      { field: 'extra', from: { seen: [] }, to: { seen: ['hook'] } },
    ]);
  });

  test('may give a new row its key', async () => {
    on(Voucher, {
      beforeSave: async (row, { database }) => (row.id = `V-${await database.nextNumber('voucher')}`),
    });
    expect(await clerk.create(Voucher, [{}, {}])).toMatchObject([{ id: 'V-1' }, { id: 'V-2' }]);
  });

  test('sees the earlier rows of its request, and rows can still exchange their positions', async () => {
    on(Line, {
      async beforeSave(line, { database }) {
        line.position ??= 1 + (await database.count(Line, { where: { orderId: line.orderId } }));
      },
    });
    const { id, lines } = await newOrder({ lines: [{}, {}, {}] });
    expect(lines).toMatchObject([{ position: 1 }, { position: 2 }, { position: 3 }]);
    await clerk.update(Order, [{ id, lines: lines!.map((line, at) => ({ id: line.id, position: 3 - at })) }]);
    expect((await reload(id)).lines).toMatchObject([{ position: 3 }, { position: 2 }, { position: 1 }]);
  });

  test('a child that moves between two parents of one request is not deleted on its way', async () => {
    const [from, to] = [await newOrder({ lines: [{ quantity: 4 }] }), await newOrder()];
    const rows = [
      { id: from.id, lines: [] },
      { id: to.id, lines: [{ id: from.lines![0].id }] },
    ];
    await clerk.update(Order, rows, { mergeReferences: ['lines'] });
    expect((await reload(to.id)).lines).toMatchObject([{ quantity: 4 }]);
  });
});

describe("a hook's own writes", () => {
  test('pass no ACL and no check, and are credited to the user', async () => {
    const { id } = await newOrder({ status: 'CLOSED' });
    on(Product, {
      afterSave: (_product, { database }) => database.update(Order, [{ id, note: 'unchecked', lines: [{}] }]),
    });
    await clerk.create(Product, [{}]);
    expect(await reload(id)).toMatchObject({ note: 'unchecked', lines: [{ owner: ada.id }] });
    expect((await app.historyOf('Order', id))[1].user).toEqual({ id: ada.id });
  });

  test.each(['beforeSave', 'afterSave'])(
    'to the row itself in %s are kept, and are in the answer',
    async (hook) => {
      const { id, _version } = await newOrder();
      on(Order, {
        [hook]: (_order, { changedFields, database }) =>
          changedFields.includes('note') && countEdit(database, id),
      });
      const [answer] = await clerk.update(Order, [{ id, _version, note: 'a', edits: 0 }]);
      expect(answer).toMatchObject({ note: 'a', edits: 1 });
      expect([answer]).toEqual(await clerk.get(Order));
      const fields = (await app.historyOf('Order', id))
        .slice(1)
        .map(({ changes }) => changes.map(({ field }) => field));
      expect(fields).toEqual(hook === 'beforeSave' ? [['edits'], ['note']] : [['note'], ['edits']]);
    },
  );

  test('to a row that the request writes later are kept, also through server.system', async () => {
    const [first, second] = await system.create(Product, [{ stock: 0 }, { stock: 0 }]);
    const stocks: unknown[] = [];
    on(Product, {
      beforeSave: (product, { before }) => product.name === 'Second' && stocks.push(before?.stock),
      afterSave: ({ id }) => id === first.id && system.update(Product, [{ id: second.id, stock: 5 }]),
    });
    const answer = await clerk.update(Product, [
      { ...first, name: 'First' },
      { ...second, name: 'Second' },
    ]);
    expect([answer[1].name, answer[1].stock, stocks]).toEqual(['Second', 5, [5]]);
  });

  test("by children to their parent are kept, and the parent's afterSave sees them", async () => {
    const { id, _version, lines } = await newOrder({ lines: [{}] });
    let seen;
    on(Line, { afterSave: (line, { database }) => countEdit(database, line.orderId) });
    on(Order, {
      afterSave: (order, { changedFields }) => changedFields.includes('note') && (seen = order.edits),
    });
    const input = { id, _version, note: 'a', lines: [{ ...lines![0], quantity: 2 }, {}] };
    expect(await clerk.update(Order, [input])).toMatchObject([{ note: 'a', edits: 2, total: 30 }]);
    expect(seen).toBe(2);
  });

  test('by a parent to children that the request edits or deletes cause no conflict', async () => {
    const { id, lines } = await newOrder({ lines: [{}, {}] });
    on(Order, {
      beforeSave: (_order, { database }) =>
        database.update(
          Line,
          lines!.map((line, at) => ({ id: line.id, position: at + 7 })),
        ),
    });
    const [kept, gone] = lines!;
    await clerk.update(Order, [
      {
        id,
        lines: [
          { ...kept, quantity: 2 },
          { ...gone, _delete: true },
        ],
      },
    ]);
    expect((await reload(id)).lines).toMatchObject([{ quantity: 2, position: 7 }]);
  });

  test('to a row with hidden fields, before the request has locked it, cause no conflict', async () => {
    const { id, _version } = await newOrder();
    on(Product, { afterSave: (_product, { database }) => countEdit(database, id) });
    await clerk.update(Order, [{ id, _version, note: 'a', gift: { name: 'Pen' } }]);
    expect(await reload(id)).toMatchObject({ note: 'a', edits: 1 });
  });

  test('stop at 16 deep, with an error that names the hooks', async () => {
    let calls = 0;
    on(Product, { afterSave: (_product, { database }) => ++calls && database.create(Line, [{}]) });
    on(Line, { afterSave: () => ++calls && system.create(Product, [{}]) });
    const error = {
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('Product.afterSave, Line.afterSave'),
    };
    await expect(clerk.create(Product, [{}])).rejects.toMatchObject(error);
    expect([calls, faults, await system.count(Product)]).toMatchObject([16, [error], 0]);
  });

  test('that are not awaited finish before the commit, and their failure undoes the write', async () => {
    const add = async (database: CrudService, name: unknown) => {
      await database.count(Tag);
      await database.create(Tag, [{ name: name as string }]);
    };
    on(Product, { afterSave: (_product, { database }) => void add(database, 'late') });
    await clerk.create(Product, [{}]);
    expect(await system.count(Tag)).toBe(1);
    for (const waits of [false, true]) {
      on(Product, {
        async afterSave(_product, { database }) {
          void database.create(Order, [{ note: 'x'.repeat(21) }]);
          if (waits) await pause();
        },
      });
      await expect(clerk.create(Product, [{}])).rejects.toMatchObject({ code: 'VALIDATION' });
    }
    expect(await system.count(Product)).toBe(1);
  });

  test('that fail and are caught leave the rest of the write standing', async () => {
    on(Product, {
      afterSave: (_product, { database }) =>
        database.create(Order, [{ lines: [{ quantity: 1.5 }] }]).catch(() => undefined),
    });
    await clerk.create(Product, [{}]);
    expect([await system.count(Product), await system.count(Order)]).toEqual([1, 0]);
  });

  test('are refused once the hook is over, where server.system starts a transaction of its own', async () => {
    let kept!: CrudService;
    let later!: Promise<unknown>;
    on(Product, {
      beforeSave(_product, { database }) {
        kept = database;
        later = pause().then(() => system.create(Tag, [{}]));
      },
      afterSave: () =>
        pause()
          .then(pause)
          .then(() => refuse()),
    });
    await expect(clerk.create(Product, [{}])).rejects.toThrow('Not today.');
    await later;
    await expect(kept.create(Tag, [{}])).rejects.toThrow('Product.beforeSave was used after');
    expect([await system.count(Tag), faults.length]).toEqual([1, 1]);
  });
});

describe('beforeDelete', () => {
  test('sees the row with its total, and may move away the rows that would go with it', async () => {
    const [order, heir] = [await newOrder({ lines: [{}, {}] }), await newOrder()];
    const calls = listen(Line);
    on(Order, {
      beforeDelete: ({ total }, { database }) =>
        database.update(Line, [{ id: order.lines![0].id, orderId: heir.id, quantity: total }]),
    });
    await clerk.delete(Order, [order.id]);
    expect(await system.get(Line)).toMatchObject([{ orderId: heir.id, quantity: 20 }]);
    expect(calls).toEqual(['Line.before', 'Line.after', 'Line.delete']);
  });

  test('may clear away the rows that would block it', async () => {
    const [{ id, productId }] = await system.create(Line, [{ product: { name: 'Pen' } }]);
    on(Product, { beforeDelete: (_product, { database }) => database.delete(Line, [id]) });
    await clerk.delete(Product, [productId!]);
    expect(await system.count(Product)).toBe(0);
  });

  test('of a child may update or delete its parent, and runs once for each row', async () => {
    const [first, second] = [await newOrder({ lines: [{}, {}] }), await newOrder({ lines: [{}] })];
    let gone;
    on(Line, { beforeDelete: (line, { database }) => countEdit(database, line.orderId) });
    on(Order, { afterCommit: (changes) => (gone = changes) });
    await clerk.delete(Order, [first.id]);
    await pause();
    expect(gone).toMatchObject([{ before: { id: first.id, edits: 0 }, changedFields: [] }]);

    let calls = 0;
    on(Line, { beforeDelete: (line, { database }) => ++calls && database.delete(Order, [line.orderId!]) });
    await clerk.delete(Line, [second.lines![0].id]);
    expect([calls, await system.count(Order)]).toEqual([1, 0]);
  });

  test('that keeps adding rows to delete is stopped', async () => {
    const { id } = await newOrder({ lines: [{}] });
    on(Line, { beforeDelete: (_line, { database }) => database.create(Line, [{ orderId: id }]) });
    await expect(system.delete(Order, [id])).rejects.toThrow('Hooks keep writing');
  });
});

describe('an error in a hook', () => {
  const CREATE = 'mutation ($rows: [OrderInput]) { createOrder(orders: $rows) { id } }';

  test('reaches the user in its own words, at its row and field, and undoes everything', async () => {
    const { number } = await newOrder();
    const stored = await allData(server);
    const problems = { quantity: [{ message: 'Only 3 are left.' }] };
    on(Line, { afterSave: ({ quantity }) => quantity > 3 && refuse('Not enough in stock.', { problems }) });
    const { errors } = await client.graphql(CREATE, { rows: [{}, { lines: [{}, { quantity: 4 }] }] });
    expect(errors).toMatchObject([
      {
        message: 'Not enough in stock.',
        extensions: {
          code: 'VALIDATION',
          index: 1,
          rowPath: ['lines', 1],
          problems: { 'lines.quantity': [{ message: 'Only 3 are left.', rows: [1] }] },
        },
      },
    ]);
    expect([await allData(server), faults]).toEqual([stored, []]);
    expect((await newOrder()).number).toBe(number! + 1);
  });

  test('has a reason, which tells the form that a conflict is no stale version', async () => {
    on(Order, { beforeSave: () => Promise.reject(new EntityError('CONFLICT', 'The month is closed.')) });
    expect(await client.rest('POST', '/api/entity/Order', {})).toMatchObject({
      status: 409,
      body: { errors: [{ message: 'The month is closed.', extensions: { reason: expect.any(Object) } }] },
    });
  });

  test("about another row is told in the message, and not at this row's fields", async () => {
    on(Order, { afterSave: (_order, { database }) => database.create(Product, [{}, { stock: -1 }]) });
    const error = await newOrder().catch((thrown) => thrown);
    expect([error.index, error.fields, error.message]).toEqual([
      0,
      {},
      expect.stringContaining('Product is not valid. stock:'),
    ]);
  });

  test.each(['23505', 'SQLITE_CONSTRAINT_UNIQUE'])(
    "of any other kind goes to onError alone, even with a database's code %s",
    async (code) => {
      const fault = Object.assign(new Error('secret'), { code });
      on(Order, { afterSave: () => Promise.reject(fault) });
      const { errors } = await client.graphql(CREATE, { rows: [{}] });
      expect(errors).toMatchObject([{ extensions: { code: 'INTERNAL' } }]);
      expect(JSON.stringify(errors)).not.toContain('secret');
      expect([faults, await system.count(Order)]).toEqual([[fault], 0]);
    },
  );

  test("in an import is that row's problem, and the row takes no number and has no afterCommit", async () => {
    const { number } = await newOrder();
    await pause();
    const committed: unknown[] = [];
    on(Order, {
      afterSave: ({ note }) => note === 'b' && refuse(),
      afterCommit: (changes) =>
        committed.push(changes.map(({ after }) => [after?.note, after!.number! - number!])),
    });
    const rows = [{ note: 'a' }, { note: 'b' }, { note: 'c' }];
    const problems = [{ line: 2, message: 'Not today.' }];
    for (const options of [{ dryRun: true, skipBadRows: true }, {}])
      expect(await app.importRows('Order', rows, options)).toMatchObject({
        problems,
        result: { isWritten: false },
      });
    expect(await app.importRows('Order', rows, { skipBadRows: true })).toMatchObject({
      problems,
      result: { created: 2 },
    });
    expect(committed).toEqual([
      [
        ['a', 1],
        ['c', 2],
      ],
    ]);
  });
});

describe('afterCommit', () => {
  test('hears once of what a whole transaction has kept, with one change for each row', async () => {
    const [old, doomed] = await system.create(Product, [{ name: 'Old' }, { name: 'Doomed' }]);
    const calls: unknown[] = [];
    on(Product, {
      afterSave: ({ id }, { before, database }) => before ?? database.update(Product, [{ id, stock: 1 }]),
      afterCommit: (changes, { user }) =>
        calls.push([
          user?.id,
          ...changes.map(({ before, after, changedFields }) => [
            before?.name,
            after?.name,
            after?.stock,
            changedFields,
          ]),
        ]),
    });
    const undone = (service: CrudService) =>
      service.create(Product, [{ name: 'Undone' }]).then(() => refuse());
    await clerk.transaction(Product, undone).catch(() => undefined);
    await clerk.transaction(Product, async (service) => {
      const [, brief] = await service.create(Product, [{ name: 'New' }, { name: 'Brief' }]);
      await service.transaction(Product, undone).catch(() => undefined);
      await service.update(Product, [{ id: old.id, name: 'Older', stock: 2 }]);
      await service.update(Product, [{ id: old.id, name: 'Old' }]);
      await service.delete(Product, [doomed.id, brief.id]);
      await pause();
      expect(calls).toEqual([]);
    });
    await pause();
    expect(calls).toEqual([
      [
        ada.id,
        [undefined, 'New', 1, ['name', 'stock']],
        ['Old', 'Old', 2, ['stock']],
        ['Doomed', undefined, undefined, []],
      ],
    ]);
  });

  test('may write, and its fault goes to onError and not to the user', async () => {
    const fault = new Error('The mail server is down.');
    on(Product, {
      async afterCommit(_changes, { database }) {
        await Promise.all([system.create(Tag, [{ name: 'a' }]), database.create(Tag, [{ name: 'b' }])]);
        throw fault;
      },
    });
    await clerk.create(Product, [{}]);
    await expect.poll(() => faults).toEqual([fault]);
    expect(await system.get(Tag, { orderBy: [{ path: 'name' }] })).toMatchObject([
      { owner: null },
      { owner: ada.id },
    ]);
  });

  test('that leads to itself without end is stopped', async () => {
    on(Product, { afterCommit: () => system.create(Product, [{}]) });
    await system.create(Product, [{}]);
    await expect
      .poll(() => faults, { timeout: 20_000 })
      .toMatchObject([{ message: expect.stringContaining('Product.afterCommit') }]);
    expect(await system.count(Product)).toBe(16);
  });

  test('and the other hooks run once when a request beside theirs has a fault', async () => {
    const { tags } = (await clerk.create(Order, [{ tags: [{}, {}, {}] }], { include: ['tags'] }))[0];
    await pause();
    const calls: string[] = [];
    on(OrderTag, {
      beforeDelete({ tagId }) {
        calls.push('delete');
        if (tagId === tags![1].id) throw new Error('fault');
      },
      afterCommit: () => calls.push('commit'),
    });
    await Promise.allSettled(tags!.map(({ id }) => clerk.delete(Tag, [id])));
    await pause();
    expect(calls.toSorted()).toEqual(['commit', 'commit', 'delete', 'delete', 'delete']);
  });
});

describe('the service', () => {
  test('counts each name from 1, side by side too, and takes back what is undone', async () => {
    const undone = system.transaction(Order, (service) => service.nextNumber('a').then(() => refuse()));
    await expect(undone).rejects.toThrow('Not today.');
    const numbers = await Promise.all(['a', 'a', 'a', 'format'].map((name) => system.nextNumber(name)));
    expect([numbers.slice(0, 3).toSorted((a, b) => a - b), numbers[3]]).toEqual([[1, 2, 3], 1]);
    await expect(system.nextNumber('')).rejects.toThrow('nextNumber takes a name');
  });

  test('locks rows only inside a transaction', async () => {
    await expect(system.get(Product, { lock: true })).rejects.toThrow('none is open');
  });

  test('gives each waiter for a lock the latest values, and the first row that still matches', async () => {
    await system.create(
      Product,
      ['a', 'b', 'c'].map((name) => ({ name, stock: 2 })),
    );
    const takeOne = () =>
      system.transaction(Product, async (service) => {
        const query = { where: { stock: { greaterThan: 0 } }, orderBy: [{ path: 'name' as const }], take: 1 };
        const [{ id, stock }] = await service.get(Product, { ...query, lock: true });
        await service.update(Product, [{ id, stock: stock! - 1 }]);
      });
    await Promise.all(Array.from({ length: 5 }, takeOne));
    expect((await system.get(Product, { orderBy: [{ path: 'name' }] })).map(({ stock }) => stock)).toEqual([
      0, 0, 1,
    ]);
  });

  test('gets simultaneous writes through whose hooks lock the same rows in different orders', async () => {
    const products = await system.create(Product, [{ stock: 100 }, { stock: 100 }]);
    const orders = [await newOrder(), await newOrder(), await newOrder(), await newOrder()];
    on(Order, {
      async afterSave({ number }, { database }) {
        for (const { id } of number! % 2 ? products : products.toReversed()) {
          const [{ stock }] = await database.get(Product, { where: { id }, lock: true });
          await database.update(Product, [{ id, stock: stock! - 10 }]);
          await pause();
        }
      },
    });
    await Promise.all(orders.map(({ id }) => clerk.update(Order, [{ id, note: 'shipped' }])));
    expect(await system.get(Product)).toMatchObject([{ stock: 60 }, { stock: 60 }]);
  });

  test('writes an entity without hooks in one batch', async () => {
    const countFor = async (length: number) =>
      (
        await recordSql(() =>
          clerk.create(
            Tag,
            Array.from({ length }, () => ({})),
          ),
        )
      ).length;
    expect(await countFor(20)).toBe(await countFor(2));
  });
});
