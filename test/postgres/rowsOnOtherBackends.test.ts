import { createDataSource } from 'entity-admin';
import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { when } from 'mobx';
import { readFile } from 'node:fs/promises';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { FormStore } from '../../src/state/form/FormStore.js';
import { SessionStore } from '../../src/state/SessionStore.js';
import { Invoice, invoiceModels, Item } from '../fixtures/invoices.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { startStrippedServer } from '../support/startStrippedServer.js';

const sql = await readFile(new URL('../postgraphile/invoices.sql', import.meta.url), 'utf8');
const postGraphile = await startPostGraphile({ sql });
const classic = await startStrippedServer({ models: invoiceModels }, { isClassic: true });
afterAll(() => Promise.all([postGraphile.close(), classic.close()]));

test.each([
  ['PostGraphile', createPostGraphileDataSource({ url: postGraphile.url })],
  ["a server with C#Bot's habits", createDataSource({ url: `${classic.url}/api` })],
])('a form creates, changes, moves and removes children on %s', async (_backend, dataSource) => {
  const session = new SessionStore(dataSource);
  const values = { items: ['bolt', 'nut', 'pin'].map((name) => new Item({ name, quantity: 1, price: '2' })) };
  const form = new FormStore<Invoice>(describe(Invoice), { dataSource, session }, { values });
  onTestFinished(form.start());
  await session.load();
  await when(() => form.status === 'ready');
  const invoice = form.model;
  const { items, delivery } = Object.fromEntries(form.draft.children);
  const save = async () =>
    expect([await form.save(), form.error, form.isDirty]).toEqual([true, undefined, false]);
  delivery.add().name = 'Zoe';
  await save();

  const [bolt, nut, pin] = invoice.items;
  await dataSource.create(describe(Item), [{ invoiceId: invoice.id, name: 'theirs', position: 4 }]);
  bolt.quantity = 5;
  items.move(nut, 0);
  items.remove(pin);
  items.add().name = 'mine';
  delivery.remove(invoice.delivery);
  await save();

  const { rows } = await dataSource.list(describe(Item), { orderBy: [{ path: 'position' }] });
  expect(rows.map(({ name, position }) => [position, name].join(' '))).toEqual([
    '1 nut',
    '2 bolt',
    '4 theirs',
    '5 mine',
  ]);
  expect([invoice.items.length, Number(invoice.total), invoice.delivery]).toEqual([4, 12, undefined]);
});
