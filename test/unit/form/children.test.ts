import { attribute, belongsTo, CRUD, entity, hasMany, Model } from 'entity-admin/model';
import { runInAction, when } from 'mobx';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { attachBackend } from '../../../src/model/connection.js';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import { Registry } from '../../../src/model/Registry.js';
import { FormStore } from '../../../src/state/form/FormStore.js';
import { SessionStore } from '../../../src/state/SessionStore.js';
import { Binder, Delivery, Line, Order, Sheet } from '../../fixtures/desk/models.js';
import { ADMIN, CLERK, startDesk } from '../../fixtures/desk/startDesk.js';
import { connectAs } from '../../fixtures/workshop/connectAs.js';

const ROW_LIMIT = 40;
const app = await startDesk({ limits: { rows: ROW_LIMIT } });
afterAll(() => app.close());
const sources = { [ADMIN]: await connectAs(app, ADMIN), [CLERK]: await connectAs(app, CLERK) };
const { bolt, nut, washer } = app.articles;

async function open(options = {}, { email = ADMIN, model = Order } = {}) {
  const source = sources[email];
  const dataSource = { ...source, update: vi.fn<typeof source.update>(source.update) };
  const session = new SessionStore(dataSource);
  const form = new FormStore(describeEntity(model), { dataSource, session }, options);
  onTestFinished(form.start());
  await session.load();
  await when(() => form.status !== 'loading');
  const [lines, delivery] = form.draft.children.values();
  const add = (values) => Object.assign(lines.add(), values);
  return { form, order: form.model, lines, delivery, add, ...dataSource, source };
}

const numbered = (lines) => lines.map(({ position, quantity }) => `${position}: ${quantity}`);
const stored = async (order) => numbered(await app.linesOf(order));
const withQuantities = (...quantities: number[]) =>
  app.addOrder(quantities.map((quantity) => ({ quantity })));
const change = ({ id }, values) => app.system.update(Line, [{ id, ...values }]);
const deliveriesOf = ({ id }) => app.system.get(Delivery, { where: { orderId: id } });

describe('saving', () => {
  test('a new order is created with its lines, which are numbered from 1 and keep their models', async () => {
    const { form, order, lines, add } = await open({ values: { name: 'New' } });
    const first = add({ articleId: bolt.id, quantity: 2 });
    lines.add();
    const second = add({ articleId: nut.id, quantity: 3 });
    expect(await form.save()).toBe(true);
    const saved = await app.linesOf(order);
    expect(numbered(saved)).toEqual(['1: 2', '2: 3']);
    expect([first.id, second.id]).toEqual(saved.map(({ id }) => id));
    expect([order.lines.length, form.isDirty]).toEqual([2, false]);
    second.quantity = 4;
    expect(await form.save()).toBe(true);
    expect(await stored(order)).toEqual(['1: 2', '2: 4']);
  });

  test('one request holds only what was added, changed and removed', async () => {
    const { id, lines: before } = await withQuantities(1, 2, 3);
    const { form, order, lines, add, update } = await open({ id });
    order.lines[1].quantity = 5;
    lines.remove(order.lines[0]);
    add({ articleId: nut.id });
    expect(await form.save()).toBe(true);
    const [[, [sent], options], ...others] = update.mock.calls;
    expect(sent.lines).toEqual([
      { id: before[1].id, _version: 1, quantity: 5 },
      { articleId: nut.id, position: 4, quantity: 1, isPacked: false },
      { id: before[0].id, _version: 1, _delete: true },
    ]);
    expect([others, options.mergeReferences]).toEqual([[], []]);
  });

  test('a move sends only the rows whose number changed, and moving back is no change', async () => {
    const { id } = await withQuantities(1, 2, 3, 4);
    const { form, order, lines, update } = await open({ id });
    lines.move(order.lines[2], 1);
    lines.move(order.lines[1], 2);
    expect(form.isDirty).toBe(false);
    lines.move(order.lines[2], 1);
    await form.save();
    expect(update.mock.calls[0][1][0].lines.map(({ position }) => position)).toEqual([2, 3]);
    expect(await stored(order)).toEqual(['1: 1', '2: 3', '3: 2', '4: 4']);
  });

  test('an untouched new row is no change, and discarding brings back the stored rows', async () => {
    const { id } = await withQuantities(1, 2, 3);
    const { form, order, lines, add } = await open({ id });
    lines.add();
    expect(form.isDirty).toBe(false);
    add({ quantity: 7 });
    order.lines[0].quantity = 9;
    lines.move(order.lines[0], 2);
    lines.remove(order.lines[0]);
    expect(form.isDirty).toBe(true);
    form.reset();
    expect([numbered(order.lines), form.isDirty]).toEqual([['1: 1', '2: 2', '3: 3'], false]);
  });

  test('rows without a number keep their place, and get one when a row is moved', async () => {
    const { id } = await app.addOrder([1, 2].map((quantity) => ({ quantity, position: null })));
    const { form, order, lines } = await open({ id });
    runInAction(() => order.lines.push(new Line({ articleId: nut.id, quantity: 3 })));
    await form.save();
    expect(numbered((await open({ id })).order.lines)).toEqual(['undefined: 1', 'undefined: 2', '1: 3']);
    lines.move(order.lines[0], 1);
    await form.save();
    expect(await stored(order)).toEqual(['1: 2', '2: 1', '3: 3']);
  });

  test('what is typed in a new row during the save is kept for the next one', async () => {
    const { id } = await withQuantities(1);
    const { form, order, add, update, source } = await open({ id });
    const line = add({ articleId: nut.id, quantity: 2 });
    update.mockImplementationOnce(async (...request) => {
      await app.addLine(order, 3, { quantity: 8 });
      line.quantity = 6;
      return source.update(...request);
    });
    await form.save();
    expect([numbered(order.lines), form.isDirty]).toEqual([['1: 1', '2: 6', '3: 8'], true]);
    await form.save();
    expect(await stored(order)).toEqual(['1: 1', '2: 6', '3: 8']);
  });

  test('more lines than the server gives at once are all loaded, and a save loses none', async () => {
    const { id } = await app.addOrder(Array.from({ length: ROW_LIMIT * 2 + 5 }, () => ({})));
    const { form, order, add } = await open({ id });
    expect(order.lines).toHaveLength(85);
    order.lines[84].quantity = 2;
    add({ articleId: nut.id, price: '3' });
    expect(order.total).toBe('175');
    expect(await form.save()).toBe(true);
    expect([order.lines.length, (await stored(order)).slice(-2)]).toEqual([86, ['85: 2', '86: 1']]);
  });

  test('a duplicate gets new copies of the lines and the delivery', async () => {
    const original = await app.addOrder([{ quantity: 2, position: 9 }, { quantity: 3 }], {
      delivery: { street: 'High St' },
    });
    const { form, order } = await open({ duplicateOf: original.id });
    expect([form.isDirty, order.total, order.lines[0].article.name]).toEqual([false, '10', 'Bolt']);
    expect(await form.save()).toBe(true);
    expect([await stored(order), await stored(original)]).toEqual([
      ['1: 3', '2: 2'],
      ['2: 3', '9: 2'],
    ]);
    expect([await deliveriesOf(order), await deliveriesOf(original)].flat()).toHaveLength(2);
  });

  test('a row with a typed key needs a free one, and its file uploads with the parent', async () => {
    const { form, add } = await open({}, { model: Binder });
    const sheet = add({ scan: new File(['text'], 'scan.txt') });
    expect(await form.save()).toBe(false);
    expect(sheet.getErrorsForAttribute('id')).toEqual(['This field is required.']);
    await app.system.create(Sheet, [{ id: 'taken' }]);
    sheet.id = 'taken';
    expect(await form.save()).toBe(false);
    expect(sheet.getErrorsForAttribute('id')).toEqual(['Another record already has this value.']);
    sheet.id = 'A1';
    expect(await form.save()).toBe(true);
    const [saved] = await app.system.get(Sheet, { where: { binderId: form.model.id } });
    expect([saved.id, saved.scan, form.isDirty]).toEqual(['A1', sheet.scan, false]);
    expect((await sources[ADMIN].files.details(saved.scan)).name).toBe('scan.txt');
  });
});

test('an orderField that is no number of the child is a mistake at start-up', () => {
  @entity('Folder')
  class Folder extends Model {
    @attribute() name?: string;
    @belongsTo(() => Folder) parentId?: string;

    @hasMany(() => Folder, 'parentId')
    @CRUD({ name: 'Folders', displayType: 'rows', inputProps: { orderField: 'name' } })
    folders: Folder[] = [];
  }
  expect(() => new Registry([Folder])).toThrow(
    'Folder.folders needs its orderField "name" to be a number attribute of Folder.',
  );
});

describe('formulas', () => {
  test('a line’s formulas follow its order, and reading that leaves the line unchanged', async () => {
    const { id } = await withQuantities(1, 4);
    const { order } = await open({ id });
    order.rebate = '0.5';
    expect([order.lines[1].amount, order.lines[1].tax, order.total].map(Number)).toEqual([4, 0.8, 5]);
    expect(order.lines.some((line) => line.isDirty)).toBe(false);
  });

  test('the rows that a formula follows are loaded for a new target', async () => {
    const { add } = await open();
    const line = add({ articleId: washer.id, price: '5' });
    await vi.waitFor(() => expect(Number(line.tax)).toBe(1), 45_000);
  });
});

describe('someone else', () => {
  test('both users’ new lines survive, with numbers of their own', async () => {
    const { id } = await withQuantities(1);
    const [mine, theirs] = [await open({ id }), await open({ id })];
    mine.add({ articleId: nut.id, quantity: 2 });
    theirs.add({ articleId: nut.id, quantity: 3 });
    // Their save comes after my form's last look at the stored lines.
    mine.update.mockImplementationOnce(async (...request) => {
      await theirs.form.save();
      return mine.source.update(...request);
    });
    expect(await mine.form.save()).toBe(true);
    expect(await stored({ id })).toEqual(['1: 1', '2: 3', '3: 2']);
  });

  test('a line that they add takes no number that my move has given out', async () => {
    const { id } = await withQuantities(1, 2);
    const { form, order, lines, add } = await open({ id });
    lines.move(add({ articleId: nut.id, quantity: 3 }), 0);
    await app.addLine({ id }, 3, { quantity: 4 });
    await form.save();
    expect(await stored(order)).toEqual(['1: 3', '2: 1', '3: 4', '4: 2']);
  });

  test('different cells of a row merge, and a row that they delete goes', async () => {
    const { id, lines } = await withQuantities(1, 2);
    const { form, order } = await open({ id });
    order.lines[0].quantity = 5;
    await change(lines[0], { note: 'Theirs' });
    await app.system.delete(Line, [lines[1].id]);
    expect(await form.save()).toBe(true);
    expect(await app.linesOf(order)).toMatchObject([{ quantity: 5, note: 'Theirs' }]);
    expect(order.lines).toHaveLength(1);
  });

  const clashes = {
    'the same cell': { mine: (line) => (line.quantity = 5), theirs: (line) => change(line, { quantity: 7 }) },
    'my edit of a row that they delete': {
      mine: (line) => (line.quantity = 5),
      theirs: (line) => app.system.delete(Line, [line.id]),
    },
    'my removal of a row that they change': {
      mine: (line, lines) => lines.remove(line),
      theirs: (line) => change(line, { quantity: 7 }),
    },
  };
  test.each([
    ['the same cell', 'mine', ['1: 5']],
    ['the same cell', 'theirs', ['1: 7']],
    ['my edit of a row that they delete', 'mine', ['1: 5']],
    ['my edit of a row that they delete', 'theirs', []],
    ['my removal of a row that they change', 'mine', []],
    ['my removal of a row that they change', 'theirs', ['1: 7']],
  ] as const)('%s waits for a choice, here %s', async (clash, side, expected) => {
    const { id } = await withQuantities(1);
    const { form, order, lines, update, source } = await open({ id });
    const [line] = order.lines;
    clashes[clash].mine(line, lines);
    update.mockImplementationOnce(async (...request) => {
      await clashes[clash].theirs(line);
      return source.update(...request);
    });
    expect([await form.save(), form.conflicts, form.error]).toEqual([false, ['lines'], undefined]);
    await form.refresh();
    expect(form.conflicts).toEqual(['lines']);
    form.resolve('lines', side);
    expect(await form.save()).toBe(true);
    expect([await stored(order), numbered(order.lines), form.isDirty]).toEqual([expected, expected, false]);
  });
});

describe('a @hasOne', () => {
  test('its child is added, changed and removed with the parent', async () => {
    const { id } = await app.addOrder();
    const { form, order, delivery } = await open({ id });
    delivery.add();
    expect([form.isDirty, await form.save()]).toEqual([true, false]);
    order.delivery.street = 'High St';
    await form.save();
    order.delivery.city = 'Leeds';
    await form.save();
    expect(await deliveriesOf(order)).toMatchObject([{ street: 'High St', city: 'Leeds' }]);
    delivery.remove(order.delivery);
    delivery.add().street = 'Low St';
    await form.save();
    expect(await deliveriesOf(order)).toMatchObject([{ street: 'Low St', city: null }]);
    delivery.remove(order.delivery);
    await form.save();
    expect([await deliveriesOf(order), order.delivery, form.isDirty]).toEqual([[], undefined, false]);
  });

  test('where both add one, the fields merge or are in conflict', async () => {
    const { id } = await app.addOrder();
    const { form, order, delivery } = await open({ id });
    delivery.add().street = 'Mine';
    await app.system.create(Delivery, [{ orderId: id, street: 'Theirs', city: 'York' }]);
    expect([await form.save(), form.conflicts]).toEqual([false, ['delivery']]);
    form.resolve('delivery', 'mine');
    await form.save();
    expect(await deliveriesOf(order)).toMatchObject([{ street: 'Mine', city: 'York' }]);
  });
});

describe('model.save()', () => {
  const connect = () => onTestFinished(attachBackend(sources[ADMIN]));

  test('it sends the changes to the lines, and leaves a line that someone else added', async () => {
    connect();
    const { id } = await withQuantities(1, 2);
    const order = await Order.fetchById(id, { include: ['lines'] });
    await app.addLine(order, 3, { quantity: 3 });
    order.lines[0].quantity = 5;
    order.lines.splice(1, 1, new Line({ articleId: nut.id, position: 4, quantity: 4 }));
    await order.save();
    await order.save();
    expect(await stored(order)).toEqual(['1: 5', '3: 3', '4: 4']);
    expect([order.lines.length, order.isDirty]).toEqual([3, false]);
  });

  test('a refusal shows on the line that it concerns', async () => {
    connect();
    const lines = [1, 99].map((quantity) => new Line({ articleId: nut.id, quantity }));
    await expect(new Order({ name: 'Refused', lines }).save()).rejects.toMatchObject({ code: 'VALIDATION' });
    expect(lines.map((line) => line.getErrorsForAttribute('quantity'))).toEqual([[], ['Not in stock.']]);
  });

  test('it creates, replaces and deletes the child of a @hasOne', async () => {
    connect();
    const order = await new Order({ name: 'One', delivery: { street: 'First', city: 'York' } }).save();
    order.delivery = new Delivery({ street: 'Second' });
    await order.save();
    expect(await deliveriesOf(order)).toMatchObject([
      { id: order.delivery.id, street: 'Second', city: null },
    ]);
    order.delivery = undefined;
    await order.save();
    expect(await deliveriesOf(order)).toEqual([]);
  });
});
