import { when } from 'mobx';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import type { DataSource } from '../../../src/data/DataSource.js';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import { hydrate } from '../../../src/model/hydrate.js';
import { FormStore } from '../../../src/state/form/FormStore.js';
import { SessionStore } from '../../../src/state/SessionStore.js';
import { connectAs } from '../../fixtures/workshop/connectAs.js';
import { Member, Product, ProductsTags, Supplier, Tag, Voucher } from '../../fixtures/workshop/models.js';
import { ADMIN, CLERK, startWorkshop } from '../../fixtures/workshop/startWorkshop.js';
import { PASSWORD } from '../../support/startServer.js';

const app = await startWorkshop();
afterAll(() => app.close());
const sources = { [ADMIN]: await connectAs(app, ADMIN), [CLERK]: await connectAs(app, CLERK) };

async function open(model, options = {}, email = ADMIN, replaced = {}) {
  const dataSource = { ...sources[email], ...replaced };
  const session = new SessionStore(dataSource);
  const form = new FormStore(describeEntity(model), { dataSource, session }, options);
  onTestFinished(form.start());
  await session.load();
  await when(() => form.status !== 'loading');
  return form;
}

const change = (row, values) => app.system.update(Product, [{ id: row.id, ...values }]);
const namesOf = (rows) => rows.map(({ name }) => name);
const readOnly = (form) => namesOf(form.fields.filter(({ isReadOnly }) => isReadOnly));

test('a value that an app’s own input sets is trimmed too', async () => {
  const form = await open(Product, { id: (await app.addProduct()).id });
  form.model.code = '\u00a0Q1 ';
  expect(await form.save()).toBe(true);
  expect((await app.stored(form.model)).code).toBe('Q1');
});

describe('edits to related rows', () => {
  async function openWithRelated() {
    const [tag] = await app.system.create(Tag, [{ name: 'Old' }]);
    const [supplier] = await app.system.create(Supplier, [{ name: 'Old', isSecret: false }]);
    const { id } = await app.addProduct({ supplierId: supplier.id, tags: [{ id: tag.id }] });
    const form = await open(Product, { id });
    form.model.supplier.name = form.model.tags[0].name = 'New';
    const storedNames = async () => {
      const [row] = await app.find(Product, { id }, ['supplier', 'tags']);
      return namesOf([row.supplier, ...row.tags]);
    };
    return { form, tag, storedNames };
  }

  test('outlast a refresh and are saved, behind a reference and in a list', async () => {
    const { form, storedNames } = await openWithRelated();
    await form.refresh();
    expect(await form.save()).toBe(true);
    expect([await storedNames(), form.isDirty]).toEqual([['New', 'New'], false]);
  });

  test('are discarded with the rest', async () => {
    const { form } = await openWithRelated();
    form.reset();
    expect([namesOf([form.model.supplier, ...form.model.tags]), form.isDirty]).toEqual([
      ['Old', 'Old'],
      false,
    ]);
  });

  test('to a row that someone else has deleted are a conflict, and can bring it back', async () => {
    const { form, tag, storedNames } = await openWithRelated();
    await app.system.delete(Tag, [tag.id]);
    expect([await form.save(), form.conflicts]).toEqual([false, ['tags']]);
    form.resolve('tags', 'mine');
    expect(await form.save()).toBe(true);
    expect(await storedNames()).toEqual(['New', 'New']);
  });

  test('that take rows from a list of their own are refused', async () => {
    const { form } = await openWithRelated();
    const [supplier] = await app.find(Supplier, { id: form.model.supplierId }, ['products']);
    form.model.supplier = hydrate(describeEntity(Supplier), supplier);
    form.model.supplier.products = [];
    expect([await form.save(), Object.keys(form.error.fields)]).toEqual([false, ['supplier.products']]);
  });
});

describe('rights', () => {
  test('what is read-only is decided for each row, and what is hidden is absent', async () => {
    const draft = await open(Product, { id: (await app.addProduct()).id }, CLERK);
    const onSale = await open(Product, { id: (await app.addProduct({ status: 'ON_SALE' })).id }, CLERK);
    expect([readOnly(draft), readOnly(onSale)]).toEqual([['status'], ['status', 'price']]);
    expect(namesOf(draft.fields)).not.toContain('cost');
  });

  test('a create form neither offers nor sends what is locked', async () => {
    const form = await open(Product, { values: { name: 'Pan', status: 'ON_SALE', cost: '3' } }, CLERK);
    expect(readOnly(form)).toEqual(['status']);
    expect(namesOf(form.fields)).not.toContain('cost');
    expect(await form.save()).toBe(true);
    expect(await app.stored(form.model)).toMatchObject({ name: 'Pan', status: 'DRAFT' });
  });

  test('a forbidden row, a forbidden action and a missing row look alike', async () => {
    const retired = await app.addProduct({ status: 'RETIRED' });
    const forms = [
      await open(Product, { id: retired.id }, CLERK),
      await open(Tag, {}, CLERK),
      await open(Product, { id: crypto.randomUUID() }),
      await open(Product, { id: 'no key at all' }),
    ];
    expect(forms.map(({ status }) => status)).toEqual(Array(4).fill('notFound'));
  });

  test('an edit to a field that has been locked meanwhile is refused, not dropped', async () => {
    const row = await app.addProduct();
    const form = await open(Product, { id: row.id }, CLERK);
    form.model.price = '5';
    await change(row, { status: 'ON_SALE' });
    expect(await form.save()).toBe(false);
    expect([form.error.code, form.model.price]).toEqual(['FORBIDDEN', '5']);
  });

  test.each([
    ['Editor', ['supplierId', 'tags'], true],
    ['Stranger', ['supplierId'], false],
  ])(
    'relations that the rules of other entities rule out are not offered: %s',
    async (group, fixed, showsTags) => {
      const email = `${group}@example.com`;
      await app.system.create(Member, [{ email, password: PASSWORD, groups: [group] }]);
      sources[email] = await connectAs(app, email);
      const row = await app.addProduct({ supplierId: 1, tags: [{ id: app.tags[0].id }] });
      const form = await open(Product, { id: row.id }, email);
      expect([readOnly(form), namesOf(form.fields).includes('tags')]).toEqual([fixed, showsTags]);
      form.model.stock = 2;
      expect(await form.save()).toBe(true);
      expect(await app.stored(row)).toMatchObject({ stock: 2, supplierId: 1, tags: [{ name: 'Garden' }] });
    },
  );

  test('one’s own password is not on one’s own form', async () => {
    expect(namesOf((await open(Member, { id: app.admin.id })).fields)).toEqual(['name', 'email', 'groups']);
    expect(namesOf((await open(Member, { id: app.clerk.id })).fields)).toContain('password');
  });

  test('a row can be created by someone who may not read it', async () => {
    const form = await open(Voucher, { values: { id: 'blind' } }, CLERK);
    expect([await form.save(), form.isGone, form.isDirty]).toEqual([true, true, false]);
    expect(await app.find(Voucher, { id: 'blind' })).toHaveLength(1);
  });
});

describe('opening', () => {
  test('given values are no unsaved change on a create form, and are on an edit form', async () => {
    const created = await open(Product, { values: { supplierId: 7 } });
    expect([created.isDirty, created.model.supplier.name]).toEqual([false, 'Supplier 0007']);
    const row = await app.addProduct({ stock: 3 });
    const restored = await open(Product, { id: row.id, values: { name: 'Old', stock: null } });
    expect([restored.isDirty, restored.model.name, restored.model.stock]).toEqual([true, 'Old', undefined]);
    restored.reset();
    expect([restored.isDirty, restored.model.stock]).toEqual([false, 3]);
  });

  test('a duplicate has the values and links of its source, but nothing unique', async () => {
    const row = await app.addProduct({
      code: 'K-1',
      stock: 3,
      supplierId: 2,
      tags: [{ id: app.tags[0].id }],
    });
    const form = await open(Product, { duplicateOf: row.id });
    expect(await form.save()).toBe(true);
    const copy = await app.stored(form.model);
    expect(copy.id).not.toBe(row.id);
    expect([copy.code ?? null, copy.stock, copy.supplierId, namesOf(copy.tags)]).toEqual([
      null,
      3,
      2,
      ['Garden'],
    ]);
  });

  test('a duplicate does not take its source’s children', async () => {
    const row = await app.addProduct({ supplierId: 9 });
    expect(await (await open(Supplier, { duplicateOf: 9 })).save()).toBe(true);
    expect((await app.stored(row)).supplierId).toBe(9);
  });

  test('a required checkbox that is left alone saves as no', async () => {
    const form = await open(Supplier, { values: { name: 'Unticked' } });
    expect(await form.save()).toBe(true);
    expect(await app.find(Supplier, { name: 'Unticked' })).toMatchObject([{ isSecret: false }]);
  });

  test('a model without any @CRUD shows its own fields', async () => {
    expect(namesOf((await open(ProductsTags)).fields)).toEqual(['productId', 'tagId']);
  });

  test('a load that failed can be tried again', async () => {
    const list = vi.fn<DataSource['list']>(sources[ADMIN].list).mockRejectedValueOnce(new Error('Offline'));
    const form = await open(Product, { id: (await app.addProduct()).id }, ADMIN, { list });
    expect([form.status, form.error.message]).toEqual(['failed', 'Offline']);
    await form.refresh();
    expect([form.status, form.error]).toEqual(['ready', undefined]);
  });
});

describe('saving', () => {
  test('a text key is required, and one that is taken does not overwrite its row', async () => {
    await app.system.create(Voucher, [{ id: 'taken', title: 'First' }]);
    const form = await open(Voucher, { values: { title: 'Second' } });
    expect(await form.save()).toBe(false);
    expect(form.model.getErrorsForAttribute('id')).toEqual(['This field is required.']);
    form.model.id = 'taken';
    expect(await form.save()).toBe(false);
    expect(await app.find(Voucher, { id: 'taken' })).toMatchObject([{ title: 'First' }]);
    form.model.id = 'part 1/2';
    expect([await form.save(), form.mode]).toEqual([true, 'edit']);
    expect(readOnly(form)).toContain('id');
  });

  test('saves that overlap make one row, and what is typed meanwhile is kept', async () => {
    const create = vi.fn<DataSource['create']>((...parameters) => {
      form.model.stock = 8;
      return sources[ADMIN].create(...parameters);
    });
    const form = await open(Product, { values: { name: 'Once' } }, ADMIN, { create });
    expect(await Promise.all([form.save(), form.save()])).toEqual([true, true]);
    expect(await app.find(Product, { name: 'Once' })).toHaveLength(1);
    expect([form.model.stock, form.isDirty]).toEqual([8, true]);
  });

  test('a refresh that was under way does not undo a save', async () => {
    const row = await app.addProduct();
    const list = vi.fn<DataSource['list']>(sources[ADMIN].list);
    const form = await open(Product, { id: row.id }, ADMIN, { list });
    const old = await sources[ADMIN].list(
      ...list.mock.calls[0].with(1, { ...list.mock.calls[0][1], signal: undefined }),
    );
    let answer;
    list.mockReturnValueOnce(new Promise((resolve) => (answer = resolve)));
    const refreshing = form.refresh();
    form.model.name = 'Newer';
    await form.save();
    answer(old);
    await refreshing;
    expect(form.model.name).toBe('Newer');
  });

  test('a row that was deleted keeps the draft', async () => {
    const row = await app.addProduct();
    const form = await open(Product, { id: row.id });
    form.model.name = 'Typed';
    await app.system.delete(Product, [row.id]);
    await form.refresh();
    expect([form.isGone, await form.save(), form.error.code, form.model.name]).toEqual([
      true,
      false,
      'NOT_FOUND',
      'Typed',
    ]);
  });
});

describe('two people editing one row', () => {
  async function editBoth(mine, theirs) {
    const row = await app.addProduct({ stock: 1, supplierId: 1 });
    const form = await open(Product, { id: row.id });
    Object.assign(form.model, mine);
    await change(row, theirs);
    return { row, form };
  }

  test('different fields, and the same value in one field, merge without a question', async () => {
    const { row, form } = await editBoth({ name: 'Mine', price: '1.50' }, { stock: 2, price: '1.5' });
    expect(await form.save()).toBe(true);
    expect(await app.stored(row)).toMatchObject({ name: 'Mine', stock: 2 });
  });

  test('nothing is saved until each field that both changed is resolved', async () => {
    const { row, form } = await editBoth(
      { name: 'Mine', supplierId: 2, weight: 4 },
      { name: 'Theirs', supplierId: 3 },
    );
    expect([await form.save(), form.conflicts]).toEqual([false, ['name', 'supplierId']]);
    form.resolve('name', 'mine');
    expect(await form.save()).toBe(false);
    expect((await app.stored(row)).name).toBe('Theirs');
    form.resolve('supplierId', 'theirs');
    expect(form.model.supplier.name).toBe('Supplier 0003');
    expect(await form.save()).toBe(true);
    expect(await app.stored(row)).toMatchObject({ name: 'Mine', supplierId: 3, weight: 4 });
  });

  test('a refresh does not let a later save overwrite their value unseen', async () => {
    const { row, form } = await editBoth({ stock: 5 }, { stock: 6 });
    await form.refresh();
    await change(row, { name: 'Renamed' });
    await form.refresh();
    expect([form.model.stock, form.stored.stock, await form.save()]).toEqual([5, 6, false]);
  });

  test('a further change after “keep mine” asks again, and one that is taken back does not', async () => {
    const { row, form } = await editBoth({ stock: 5 }, { stock: 6 });
    await form.refresh();
    form.resolve('stock', 'mine');
    await change(row, { stock: 7 });
    expect([await form.save(), form.conflicts]).toEqual([false, ['stock']]);
    await change(row, { stock: 6 });
    await form.refresh();
    expect(form.conflicts).toEqual([]);
  });

  test('links that each side added and removed all count', async () => {
    const [garden, kitchen, office] = app.tags;
    const row = await app.addProduct({ tags: [{ id: garden.id }] });
    const form = await open(Product, { id: row.id });
    form.model.tags = [new Tag(kitchen)];
    await app.system.create(ProductsTags, [{ productId: row.id, tagId: office.id }]);
    expect(await form.save()).toBe(true);
    expect(namesOf((await app.stored(row)).tags).sort()).toEqual(['Kitchen', 'Office']);
  });
});
