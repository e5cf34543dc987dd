import { readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lacksChinook } from '../fixtures/chinook/chinookDir.js';
import { chinookSql } from '../postgraphile/chinookSql.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { buildApp, launchBrowser, openPage } from '../support/browser.js';
import { generateModels } from '../support/generateModels.js';
import { startPostgres } from '../support/postgres.js';

const APP = `
import { EntityAdmin } from 'entity-admin';
import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import 'entity-admin/styles.css';
import { createRoot } from 'react-dom/client';
import { models } from './models/index.js';

const dataSource = createPostGraphileDataSource({ url: '/graphql' });
createRoot(document.getElementById('root')).render(<EntityAdmin models={models} dataSource={dataSource} />);
`;

const own = process.env.TEST_DATABASE_URL ? undefined : await startPostgres();
const browser = await launchBrowser();
afterAll(() => Promise.all([browser.close(), own?.close()]));

/** An admin made of nothing but generated models and the lines above. */
async function startAdmin(sql: string) {
  const server = await startPostGraphile({ sql, cluster: own?.url ?? process.env.TEST_DATABASE_URL });
  const project = await generateModels(server.url);
  await symlink(
    fileURLToPath(new URL('../../node_modules', import.meta.url)),
    join(project.folder, 'node_modules'),
  );
  await writeFile(join(project.folder, 'app.tsx'), APP);
  server.serve(await buildApp(join(project.folder, 'app.tsx')));
  return {
    project,
    sql: server.sql,
    visit: (path: string, options = {}) => openPage(browser, server.origin + path, options),
    close: () => Promise.all([server.close(), project.remove()]),
  };
}

const showsTotal = (page: Page, total: string) =>
  page
    .getByRole('status')
    .filter({ hasText: new RegExp(` of ${total}$`) })
    .waitFor();

async function pick(page: Page, name: string, text: string, option: string | RegExp) {
  await page.getByRole('combobox', { name, exact: true }).fill(text);
  await page.getByRole('option', { name: option }).first().click();
}

async function save(page: Page) {
  await page.getByRole('button', { name: /^(Save|Create)$/ }).click();
  await page.getByRole('link', { name: 'Edit', exact: true }).waitFor();
}

async function remove(page: Page) {
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await page
    .getByRole('alertdialog')
    .or(page.getByRole('dialog'))
    .getByRole('button', { name: 'Delete' })
    .click();
}

describe.skipIf(lacksChinook('Chinook behind PostGraphile'))('Chinook behind PostGraphile', () => {
  let admin: Awaited<ReturnType<typeof startAdmin>>;
  beforeAll(async () => {
    admin = await startAdmin(await chinookSql());
    return admin.close;
  });

  test('the models cover the schema and pass the type checker', async () => {
    expect(admin.project.notes).toBe('');
    expect(await admin.project.typeErrors()).toBe('');
  });

  test('the menu leads to every table', async () => {
    const page = await admin.visit('/');
    const totals = {
      Albums: '347',
      Artists: '275',
      Customers: '59',
      Employees: '8',
      Genres: '25',
      Invoices: '412',
      'Invoice lines': '2,240',
      'Media types': '5',
      Playlists: '18',
      Tracks: '3,503',
    };
    for (const [name, total] of Object.entries(totals)) {
      await page.getByRole('navigation').getByRole('link', { name, exact: true }).click();
      await showsTotal(page, total);
    }
    await page.goto('/PlaylistTrack');
    await showsTotal(page, '8,715');
    expect(await page.getByRole('link', { name: 'Music', exact: true }).count()).toBeGreaterThan(0);
  });

  test('tracks are searched, sorted and paged, with the labels of their references', async () => {
    const page = await admin.visit('/Track');
    await page.getByRole('searchbox').fill('%');
    await showsTotal(page, '2');
    await page.getByRole('searchbox').fill('LOVE');
    const [{ count }] = await admin.sql(
      "select count(*) from track where name ilike '%love%' or composer ilike '%love%'",
    );
    await showsTotal(page, count);
    await page.getByRole('searchbox').fill('');
    await showsTotal(page, '3,503');
    await page.getByRole('columnheader', { name: 'Milliseconds' }).getByRole('button').click();
    const shortest = page.getByRole('row').nth(1).filter({ hasText: 'É Uma Partida De Futebol' });
    await shortest.waitFor();
    expect(await shortest.textContent()).toContain('O Samba Poconé');
    await page
      .getByRole('button', { name: 'Next page' })
      .or(page.getByRole('link', { name: 'Next page' }))
      .click();
    await shortest.waitFor({ state: 'detached' });
  });

  test('a record shows its related rows, and no stamps that the table lacks', async () => {
    const page = await admin.visit('/Employee/3');
    await page.getByRole('heading', { name: 'Jane Peacock' }).waitFor();
    await page.getByRole('link', { name: 'Nancy Edwards' }).waitFor();
    await showsTotal(page, '21');
    expect(await page.getByText(/^(Created|Modified|Owner|History)$/).count()).toBe(0);
  });

  test('an album is created with its own key, edited and deleted', async () => {
    const page = await admin.visit('/Album/create');
    await page.getByRole('textbox', { name: /^ID/ }).fill('1000');
    await page.getByRole('textbox', { name: 'Title' }).fill('Früh');
    await pick(page, 'Artist', 'philip gl', 'Philip Glass Ensemble');
    await save(page);
    await page.getByRole('link', { name: 'Edit', exact: true }).click();
    await page.getByRole('textbox', { name: 'Title' }).fill('Spät');
    await save(page);
    const stored = () => admin.sql('select title, artist_id from album where album_id = 1000');
    expect(await stored()).toEqual([{ title: 'Spät', artist_id: 275 }]);
    await remove(page);
    await showsTotal(page, '347');
    expect(await stored()).toEqual([]);
  });

  test('a track joins a playlist through the table with a composite key', async () => {
    const page = await admin.visit('/Track/1/edit');
    await pick(page, 'Playlists', 'grunge', 'Grunge');
    await page.getByRole('textbox', { name: 'Unit price' }).fill('1.49');
    await save(page);
    expect(
      await admin.sql(
        'select unit_price, array_agg(playlist_id order by playlist_id) as lists from track join playlist_track using (track_id) where track_id = 1 group by 1',
      ),
    ).toEqual([{ unit_price: '1.49', lists: [1, 8, 16, 17] }]);
  });

  test('an untouched date survives a save in another zone', async () => {
    const page = await admin.visit('/Invoice/1/edit', { timezoneId: 'America/Los_Angeles' });
    await page.getByRole('textbox', { name: 'Billing city' }).fill('Ulm');
    await save(page);
    await page.getByRole('heading', { name: 'Invoice 1' }).waitFor();
    expect(
      await admin.sql('select billing_city, invoice_date::text from invoice where invoice_id = 1'),
    ).toEqual([{ billing_city: 'Ulm', invoice_date: '2021-01-01 00:00:00' }]);
  });

  test('a delete that is blocked says by what', async () => {
    const page = await admin.visit('/Artist/1');
    await remove(page);
    await page.getByText('still used by "Album"').waitFor();
    expect(await admin.sql('select name from artist where artist_id = 1')).toEqual([{ name: 'AC/DC' }]);
  });
});

describe('unusual columns behind PostGraphile', () => {
  let admin: Awaited<ReturnType<typeof startAdmin>>;
  beforeAll(async () => {
    admin = await startAdmin(await readFile(new URL('../postgraphile/types.sql', import.meta.url), 'utf8'));
    return admin.close;
  });

  test('a box that is left unticked stores false over a default of true', async () => {
    const page = await admin.visit('/Switch/create');
    expect(await page.getByRole('checkbox', { name: 'Is on' }).isChecked()).toBe(false);
    await save(page);
    expect(await admin.sql('select is_on, is_lit, is_safe from switch')).toEqual([
      { is_on: false, is_lit: false, is_safe: false },
    ]);
  });

  test('a domain over an integer is typed and stored', async () => {
    const page = await admin.visit('/Sample/create');
    await page.getByRole('textbox', { name: 'D year' }).fill('2006');
    await save(page);
    expect(await admin.sql('select d_year from sample')).toEqual([{ d_year: 2006 }]);
  });

  test('a list offers no filter that the server lacks', async () => {
    const page = await admin.visit('/Sample');
    await page.getByRole('button', { name: /filter/i }).click();
    const fields = page.getByRole('combobox', { name: 'Field' });
    await fields.waitFor();
    const offered = await fields.getByRole('option').allTextContents();
    expect(
      ['A text', 'A XML', 'A cidr', 'A JSON', 'D year'].filter((label) => offered.includes(label)),
    ).toEqual(['A text', 'D year']);
  });
});

describe('unusual keys behind PostGraphile', () => {
  let admin: Awaited<ReturnType<typeof startAdmin>>;
  beforeAll(async () => {
    admin = await startAdmin(
      await readFile(new URL('../postgraphile/workshop.sql', import.meta.url), 'utf8'),
    );
    return admin.close;
  });

  test.each([
    ['part 1/2', 'Half'],
    ['50%', 'Fifty'],
  ])('the row "%s" opens from the list, survives a reload and saves', async (code, name) => {
    const page = await admin.visit('/Part');
    await page.getByRole('link', { name, exact: true }).click();
    await page.getByRole('link', { name: 'Edit', exact: true }).click();
    await page.reload();
    await page.getByRole('textbox', { name: 'Stock' }).fill('12');
    await save(page);
    expect(await admin.sql('select stock from part where code = $1', [code])).toEqual([{ stock: '12' }]);
  });

  test("a check constraint's refusal shows on the form, which keeps the draft", async () => {
    const page = await admin.visit('/Part/500/edit');
    await page.getByRole('textbox', { name: 'Stock' }).fill('-1');
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await page.getByRole('alert').filter({ hasText: 'part_stock_check' }).waitFor();
    expect(await page.getByRole('textbox', { name: 'Stock' }).inputValue()).toBe('-1');
  });

  test('a list exports without a route for it on the server', async () => {
    const page = await admin.visit('/Depot');
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    const download = page.waitForEvent('download');
    await page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();
    expect(await readFile(await (await download).path(), 'utf8')).toMatch(/^2,South,1,North\r$/m);
  });

  test('a row with a composite key is created and deleted', async () => {
    const page = await admin.visit('/Shelf/create');
    await pick(page, 'Depot', 'east', 'East');
    await pick(page, 'Part', 'half', 'Half');
    await page.getByRole('textbox', { name: 'Amount' }).fill('4');
    await save(page);
    const stored = () => admin.sql('select part_code, amount from shelf where depot_no = 3');
    expect(await stored()).toEqual([{ part_code: 'part 1/2', amount: 4 }]);
    await remove(page);
    await showsTotal(page, '3');
    expect(await stored()).toEqual([]);
  });
});
