import type { Browser } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  chinookAccounts,
  Customer,
  lacksChinook,
  loadChinook,
  models,
  Playlist,
  Track,
} from '../fixtures/chinook/index.js';
import { buildApp, launchBrowser, openPage, signIn } from '../support/browser.js';
import { startServer, type TestServer } from '../support/startServer.js';

describe.skipIf(lacksChinook('browsing and editing Chinook'))('Chinook in the admin', () => {
  let app: TestServer;
  let browser: Browser;

  beforeAll(async () => {
    app = await startServer({ models, staticDir: await buildApp('test/fixtures/chinook/app.tsx') });
    await loadChinook(app.system);
    browser = await launchBrowser();
    return () => Promise.all([browser.close(), app.close()]);
  });

  async function visit(path: string, account = chinookAccounts.admin) {
    const page = await openPage(browser, app.url + path);
    await signIn(page, account.email);
    const showsTotal = (total: string) =>
      page
        .getByRole('status')
        .filter({ hasText: new RegExp(` of ${total}$`) })
        .waitFor();
    return { page, showsTotal };
  }

  test('every table lists its rows', async () => {
    const totals = {
      Artist: '275',
      Album: '347',
      Genre: '25',
      MediaType: '5',
      Track: '3,503',
      Playlist: '18',
      PlaylistTrack: '8,715',
      Employee: '8',
      Customer: '59',
      Invoice: '412',
      InvoiceLine: '2,240',
    };
    expect(Object.keys(totals)).toHaveLength(models.length);
    const { page, showsTotal } = await visit('/');
    for (const [name, total] of Object.entries(totals)) {
      await page.goto(`/${name}`);
      await showsTotal(total);
    }
  });

  test('a search finds 114 tracks for "love" and 2 for "%"', async () => {
    const { page, showsTotal } = await visit('/Track');
    await page.getByRole('searchbox').fill('LOVE');
    await showsTotal('114');
    await page.getByRole('searchbox').fill('%');
    await showsTotal('2');
    expect(await page.getByRole('link').filter({ hasText: '%' }).allTextContents()).toEqual([
      '100% HardCore',
      '.07%',
    ]);
  });

  test("an admin changes a track's price and moves it to an album far down the list", async () => {
    const { page } = await visit('/Track/2/edit');
    await page.getByRole('textbox', { name: 'Unit price' }).fill('1.49');
    await page.getByRole('combobox', { name: 'Album' }).fill('koyaanis');
    await page.getByRole('option', { name: /^Koyaanisqatsi/ }).click();
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await page.waitForURL('/Track/2');
    await page.getByRole('link', { name: /^Koyaanisqatsi/ }).waitFor();
    expect(await app.system.get(Track, { where: { id: 2 } })).toMatchObject([
      { unitPrice: '1.49', albumId: 347 },
    ]);
  });

  test('an edit leaves accents and leading zeros as they were', async () => {
    const { page } = await visit('/Customer/4/edit');
    await page.getByRole('textbox', { name: 'Company' }).fill('Blåbær AS');
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await page.waitForURL('/Customer/4');
    expect(await app.system.get(Customer, { where: { id: 4 } })).toMatchObject([
      { company: 'Blåbær AS', firstName: 'Bjørn', postalCode: '0171' },
    ]);
  });

  test('renaming a playlist of 3,290 tracks keeps them all', async () => {
    const { page } = await visit('/Playlist/1/edit');
    await page.getByRole('textbox', { name: 'Name' }).fill('All music');
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await page.waitForURL('/Playlist/1');
    expect(await app.system.count(Playlist, { where: { name: 'All music', tracks: { count: 3290 } } })).toBe(
      1,
    );
  });

  test('support rep 3 sees 21 customers and 146 invoices, and cannot edit them', async () => {
    const { page, showsTotal } = await visit('/Invoice', chinookAccounts.rep);
    await showsTotal('146');
    await page.getByRole('navigation').getByRole('link', { name: 'Customers' }).click();
    await showsTotal('21');
    await page.getByRole('link', { name: 'Luís', exact: true }).click();
    await page.getByRole('heading', { name: 'Luís Gonçalves' }).waitFor();
    expect(await page.getByRole('link', { name: 'Edit', exact: true }).count()).toBe(0);
  });
});
