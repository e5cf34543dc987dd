import { beforeAll, describe, expect, test } from 'vitest';
import {
  chinookAccounts,
  type Customer,
  Employee,
  Invoice,
  InvoiceLine,
  lacksChinook,
  loadChinook,
  models,
  Playlist,
  Track,
} from '../fixtures/chinook/index.js';
import type { HttpClient } from '../support/HttpClient.js';
import { startServer, type TestServer } from '../support/startServer.js';

describe.skipIf(lacksChinook("Chinook's figures"))('Chinook, loaded through server.system', () => {
  let app: TestServer;
  let admin: HttpClient;

  beforeAll(async () => {
    app = await startServer({ models });
    await loadChinook(app.system);
    admin = await app.signIn(chinookAccounts.admin.email);
    return app.close;
  });

  test('has 15,607 rows in 11 tables', async () => {
    const counts = await Promise.all(models.map((model) => app.system.count(model as typeof Track)));
    expect([counts.length, counts.reduce((sum, count) => sum + count)]).toEqual([11, 15_607]);
  });

  test.each([
    [3503, 'tracks', []],
    [977, 'tracks without a composer', [{ path: 'composer' }]],
    [
      114,
      'track names with "love" in any case',
      [{ path: 'name', comparison: 'contains', value: ['love'], case: 'ORDINAL_IGNORE_CASE' }],
    ],
    [2, 'track names with a percent sign', [{ path: 'name', comparison: 'contains', value: ['%'] }]],
  ])('has %i %s', async (number, _, where) => {
    const query = 'query ($where: [WhereExpressionGraph]) { countTracks(where: $where) { number } }';
    expect(await admin.data(query, { where })).toEqual({ countTracks: { number } });
  });

  test('has 412 invoices that total exactly 2328.60, as their lines do', async () => {
    expect(await app.system.aggregate(Invoice, { sum: ['total'] })).toMatchObject([
      { count: 412, sum: { total: '2328.60' } },
    ]);
    expect(await app.system.aggregate(InvoiceLine, { sum: ['unitPrice'] })).toMatchObject([
      { sum: { unitPrice: '2328.60' } },
    ]);
  });

  test('support rep 3 reads 21 customers and their 146 invoices', async () => {
    const rep = await app.signIn(chinookAccounts.rep.email);
    const { customers, countInvoices } = await rep.data(
      '{ customers { supportRepId invoices { id } } countInvoices { number } }',
    );
    expect(customers).toEqual(Array.from({ length: 21 }, () => expect.objectContaining({ supportRepId: 3 })));
    expect(customers.flatMap(({ invoices }: Customer) => invoices)).toHaveLength(146);
    expect(countInvoices.number).toBe(146);
  });

  test('keeps accents, leading zeros and instants', async () => {
    expect(await admin.data('{ invoice(id: 2) { invoiceDate billingAddress billingPostalCode } }')).toEqual({
      invoice: {
        invoiceDate: '2021-01-02T00:00:00.000Z',
        billingAddress: 'Ullevålsveien 14',
        billingPostalCode: '0171',
      },
    });
  });

  test('follows the self reference and the many-to-many', async () => {
    const [jane] = await app.system.get(Employee, { where: { id: 3 }, include: ['manager.manager'] });
    expect(jane?.manager).toMatchObject({ firstName: 'Nancy', manager: { firstName: 'Andrew' } });
    const playlists = await app.system.get(Playlist, { where: { tracks: { some: { id: 1 } } } });
    expect(playlists.map(({ id }) => id)).toEqual([1, 8, 17]);
  });

  test('a new row gets the key after the loaded ones', async () => {
    const [playlist] = await app.system.create(Playlist, [{ name: 'New' }]);
    expect(playlist?.id).toBe(19);
    await app.system.delete(Playlist, [19]);
  });
});
