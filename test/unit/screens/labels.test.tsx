// @vitest-environment jsdom
import { render } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { createDataSource, EntityDetail, EntityForm, EntityList } from 'entity-admin';
import { attribute, belongsTo, CRUD, entity, Model } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { startServer } from '../../support/startServer.js';
import { find, provided } from './show.js';

const acls = [{ isVisitorAcl: true, read: true, create: true, update: true }];

@entity('Customer')
class Customer extends Model {
  static acls = acls;
  @attribute() kind?: string;
  @attribute() surname?: string;
  @attribute() firmName?: string;
  @attribute() town?: string;

  override getDisplayName() {
    return (this.kind === 'FIRM' ? this.firmName : this.surname) ?? '';
  }
}

@entity('Order')
class Order extends Model {
  static acls = acls;
  @attribute() @CRUD({ name: 'Item', headerColumn: true }) item?: string;
  @belongsTo(() => Customer) @CRUD({ name: 'Customer', headerColumn: true }) customerId?: string;
  declare customer?: Customer;

  override getDisplayName() {
    return this.item === 'Anvil' ? `Anvil to ${this.customer?.town}` : 'Other';
  }
}

const models = [Customer, Order];
const app = await startServer({ models });
afterAll(() => app.close());
const customer = { kind: 'FIRM', firmName: 'Acme', surname: 'Miller', town: 'Bern' };
const [{ id }] = await app.system.create(Order, [{ item: 'Anvil', customer }]);
const dataSource = { ...createDataSource({ url: `${app.url}/api` }), watch: undefined };
const show = (view) => render(provided(view, { models, dataSource }));

test("a list has a row's label and its reference's, which read different fields of the same related row", async () => {
  show(<EntityList model={Order} />);
  const box = await find('checkbox', /Anvil to Bern/);
  expect(box.closest('tr')?.textContent).toContain('Acme');
});

test('a detail page has both labels', async () => {
  show(<EntityDetail model={Order} id={id} />);
  expect((await find('heading', 'Anvil to Bern')).textContent).toBe('Anvil to Bern');
  expect(document.body.textContent).toContain('Acme');
});

test('a picker finds a row by the branch of its label that shows', async () => {
  show(<EntityForm model={Order} />);
  await userEvent.type(await find('combobox', 'Customer'), 'acm');
  expect((await find('option', 'Acme')).textContent).toBe('Acme');
});
