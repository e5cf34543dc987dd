import { expect, onTestFinished, test } from 'vitest';
import type { ModelClass } from 'entity-admin/model';
import { describe } from '../../src/model/EntityInfo.js';
import {
  chinookFile,
  Customer,
  Employee,
  Invoice,
  lacksChinook,
  models,
  readChinookTable,
  Track,
} from '../fixtures/chinook/index.js';
import { importScreen } from '../fixtures/sheets/importScreen.js';
import { buildApp, launchBrowser, openPage, signIn } from '../support/browser.js';
import { PASSWORD, startServer } from '../support/startServer.js';

test.skipIf(lacksChinook('importing Chinook'))(
  'all of Chinook goes in through the import screen as it is',
  { timeout: 600_000 },
  async () => {
    const [browser, staticDir] = await Promise.all([
      launchBrowser(),
      buildApp('test/fixtures/chinook/app.tsx'),
    ]);
    const app = await startServer({ models, staticDir });
    onTestFinished(async () => {
      await Promise.all([browser.close(), app.close()]);
    });
    const { system } = app;
    const importer = { id: 100, firstName: 'Im', lastName: 'Porter', email: 'importer@example.com' };
    await system.create(Employee, [{ ...importer, password: PASSWORD, groups: ['Admin'] }]);
    const page = await openPage(browser, app.url);
    await signIn(page, importer.email);
    const screen = importScreen(page);

    async function preview(table: string) {
      await page.goto(`/${table}`);
      await screen.open();
      await screen.choose(chinookFile(table));
      await screen.step(/Columns/);
      expect(await screen.dialog.getByText(/left out:/).allTextContents()).toEqual([]);
      return screen.preview();
    }

    let total = 0;
    for (const model of models as ModelClass[]) {
      const entity = describe(model);
      const rows = await readChinookTable(model);
      await preview(entity.name);
      expect(await screen.confirm()).toBe(
        `${rows.length.toLocaleString('en')} created, 0 updated, 0 unchanged, 0 skipped`,
      );
      // One city has a space after it, outside quotes, which an import drops.
      const typed = rows.map((row) =>
        Object.entries(row).map(([name, text]) => [name, entity.field(name).coerce(text?.trim())]),
      );
      expect(await system.get(model, { take: rows.length })).toMatchObject(
        typed.map((entries) => Object.fromEntries(entries)),
      );
      total += rows.length;
    }

    expect(total).toBe(15_607);
    expect(await system.count(Track)).toBe(3503);
    expect(await system.count(Track, { where: { composer: { isNull: true } } })).toBe(977);
    const names = (await system.get(Track)).map(({ name }) => name ?? '');
    expect([/love/i, /%/].map((part) => names.filter((name) => part.test(name)).length)).toEqual([114, 2]);
    expect(await system.aggregate(Invoice, { sum: ['total'] })).toMatchObject([
      { count: 412, sum: { total: '2328.60' } },
    ]);
    expect(await system.count(Customer, { where: { supportRepId: 3 } })).toBe(21);
    expect(await system.count(Invoice, { where: { customer: { supportRepId: 3 } } })).toBe(146);
    expect(await preview('PlaylistTrack')).toBe('0 to create, 0 to update, 8,715 unchanged, 0 with problems');
  },
);
