// @vitest-environment jsdom
import { cleanup, configure, render, screen, within } from '@testing-library/react';
import { createDataSource, EntityDetail, EntityProvider, type DataSource } from 'entity-admin';
import { afterAll, afterEach, expect, test } from 'vitest';
import { Clerk, Delivery, Invoice, invoiceModels } from '../../fixtures/invoices.js';
import { PASSWORD, startServer } from '../../support/startServer.js';

configure({ asyncUtilTimeout: 20_000 });
const models = [...invoiceModels, Clerk];
const app = await startServer({ models });
afterAll(() => app.close());
afterEach(cleanup);
await app.system.create(Clerk, [{ email: 'kim@example.com', password: PASSWORD, groups: ['Clerk'] }]);

test("a @hasOne's section shows the fields that the user may see, and follows the child's coming, change and going", async () => {
  const source = createDataSource({ url: `${app.url}/api`, authentication: 'bearer' });
  await source.signIn({ username: 'kim@example.com', password: PASSWORD });
  // Node's WebSocket does not work with jsdom's events, so the test passes the notices on.
  const watches = new Set<Parameters<typeof source.watch>>();
  const watch: DataSource['watch'] = (...each) => {
    watches.add(each);
    return () => watches.delete(each);
  };
  const tell = () => {
    for (const [entity, , listener] of watches)
      if (entity.name === 'Delivery') listener({ changed: [7], removed: [] });
  };
  await app.system.create(Invoice, [{ id: 1 }]);
  render(
    <EntityProvider models={models} dataSource={{ ...source, watch }}>
      <EntityDetail model={Invoice} id={1} />
    </EntityProvider>,
  );
  const section = within(await screen.findByRole('region', { name: 'Delivery' }));
  await section.findByText('There is none.');

  await app.system.create(Delivery, [{ id: 7, invoiceId: 1, name: 'Zoe', code: '1234' }]);
  tell();
  await section.findByText('Zoe');
  expect(section.getAllByRole('term').map(({ textContent }) => textContent)).toEqual(['Recipient', 'Days']);
  await app.system.update(Delivery, [{ id: 7, name: 'Ann' }]);
  tell();
  await section.findByText('Ann');
  await app.system.delete(Delivery, [7]);
  tell();
  await section.findByText('There is none.');
});
