import { createDataSource } from 'entity-admin';
import { pagePlatform } from '../.storybook/server/pagePlatform.js';
import { serveInPage } from '../.storybook/server/pageServer.js';
import { Invoice, invoiceModels } from '../test/fixtures/invoices.js';
import { assemble } from '../test/server/assemble.js';

async function start() {
  const assembly = await assemble({ models: invoiceModels, database: ':memory:' }, pagePlatform);
  const items = [
    { name: 'Oak plank', quantity: 12, price: '18.50', position: 1 },
    { name: 'Brass screw', quantity: 200, price: '0.12', position: 2 },
    { name: 'Linseed oil', quantity: 2, price: '9.90', position: 3 },
  ];
  const [invoice] = await assembly.server.system.create(Invoice, [
    { title: 'Workshop shelves', items, delivery: { name: 'Goods entrance', days: 3 } },
  ]);
  return {
    invoiceId: invoice?.id,
    invoices: createDataSource({ url: serveInPage('invoices', assembly).url }),
  };
}

let started: ReturnType<typeof start> | undefined;

/** A loader for the id of an invoice with children of both kinds, and for the data source that has it. */
export const loadInvoice = () => (started ??= start());
