import { createDataSource } from 'entity-admin';
import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { readFile } from 'node:fs/promises';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { Hall, models, Stall, Ware } from '../fixtures/market/models.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { buildApp, findViolations, launchBrowser, openPage } from '../support/browser.js';
import { startPostgres } from '../support/postgres.js';
import { startStrippedServer } from '../support/startStrippedServer.js';

const staticDir = await buildApp('test/fixtures/market/app.tsx');
const own = process.env.TEST_DATABASE_URL ? undefined : await startPostgres();
const postgraphile = await startPostGraphile({
  sql: await readFile(new URL('../postgraphile/market.sql', import.meta.url), 'utf8'),
  cluster: own?.url ?? process.env.TEST_DATABASE_URL,
});
postgraphile.serve(staticDir);
const classic = await startStrippedServer({ models, staticDir }, { isClassic: true });
const browser = await launchBrowser();
afterAll(async () => {
  await Promise.all([browser.close(), postgraphile.close(), classic.close()]);
  await own?.close();
});

const [halls, stalls, wares] = [Hall, Stall, Ware].map(describe);
const PHOTO = '/cheese.svg';

test.each([
  ['PostGraphile', postgraphile.origin, createPostGraphileDataSource({ url: postgraphile.url })],
  ['C#Bot', classic.url, createDataSource({ url: `${classic.url}/api` })],
])(
  'on %s, a record with rows, a section and every new kind of field is entered, shown and changed',
  async (backend, origin, source) => {
    await source.create(halls, [
      { name: 'Old hall', hasPower: false },
      { name: 'New hall', hasPower: true },
    ]);
    await source.create(stalls, [{ name: 'Fruit', wares: [{ title: 'Apple', price: '1' }] }]);
    const storageState = {
      cookies: [],
      origins: [{ origin, localStorage: [{ name: 'backend', value: backend }] }],
    };
    const page = await openPage(browser, `${origin}/Stall/create`, { storageState });
    await page.route(origin + PHOTO, (route) =>
      route.fulfill({
        contentType: 'image/svg+xml',
        body: '<svg xmlns="http://www.w3.org/2000/svg" width="96" height="64"/>',
      }),
    );
    const input = (name: string) => page.getByRole('textbox', { name, exact: true });
    const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
    const edit = page.getByRole('link', { name: 'Edit', exact: true });

    await input('Name').fill('Cheese');
    expect(await input('Watts').count()).toBe(0);
    await page.getByRole('checkbox', { name: 'Needs power' }).check();
    await input('Watts').fill('500');
    await page.getByRole('combobox', { name: 'Hall' }).fill('hall');
    await page.getByRole('option', { name: 'New hall' }).waitFor();
    expect(await page.getByRole('option', { name: 'Old hall' }).count()).toBe(0);
    await page.getByRole('option', { name: 'New hall' }).click();
    await page.getByRole('checkbox', { name: 'Sunday' }).check();
    await input('Photo').fill(PHOTO);
    await input('Story').fill('<p>Since <b>1902</b></p><script>throw 1</script>');
    for (const [at, title] of ['Brie', 'Apple'].entries()) {
      await press('Add Ware');
      await input(`Title, row ${at + 1}`).fill(title);
      await input(`Price, row ${at + 1}`).fill('2.25');
    }
    await page.getByText('€4.50').waitFor();
    await press('Add Licence');
    await input('Holder').fill('Ada');

    await press('Save');
    await page
      .getByRole('table', { name: 'Wares' })
      .getByText(/Another record already has this value/)
      .waitFor();
    expect(await source.count(stalls, {})).toBe(1);
    await input('Title, row 2').fill('Feta');
    await press('Save');

    await page.getByRole('region', { name: 'Licence' }).getByText('Ada').waitFor();
    await page.getByText('€4.50').waitFor();
    await page.getByText('Sunday').waitFor();
    await page.getByText('Since 1902').waitFor();
    expect(await page.getByRole('img', { name: 'Photo' }).getAttribute('src')).toBe(PHOTO);
    expect(await findViolations(page)).toEqual([]);

    await edit.click();
    await press('Move row 2 up');
    await press('Save');
    await edit.waitFor();
    const rows = page.getByRole('table', { name: 'Wares' }).getByRole('link');
    await expect.poll(() => rows.allInnerTexts()).toEqual(expect.arrayContaining(['Feta']));
    expect((await rows.allInnerTexts()).filter((text) => /^[A-Z]/.test(text))).toEqual(['Feta', 'Brie']);

    await edit.click();
    await press('Remove row 1');
    await press('Save');
    await page.getByRole('button', { name: 'Rename' }).click();
    await input('New name').fill('Dairy');
    await page.getByRole('dialog').getByRole('button', { name: 'Rename' }).click();
    await page.getByRole('heading', { name: 'Dairy' }).waitFor();
    expect(
      (await source.list(wares, { orderBy: [{ path: 'title' }] })).rows.map(({ title }) => title),
    ).toEqual(['Apple', 'Brie']);

    await page.goto('/Stall?days.in=SUN&sort=total');
    await page.getByRole('row', { name: /Dairy.*Sunday.*€2\.25.*Ada/ }).waitFor();
    expect(await page.getByRole('row', { name: /Fruit/ }).count()).toBe(0);
    expect(await page.getByRole('columnheader', { name: 'Total' }).getByRole('button').count()).toBe(0);
  },
);
