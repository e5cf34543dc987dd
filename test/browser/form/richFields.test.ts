import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { Article, models, User } from '../../fixtures/catalogue/models.js';
import { buildApp, findViolations, launchBrowser, openPage } from '../../support/browser.js';
import { PASSWORD, startServer } from '../../support/startServer.js';
import { button, eventually, field, hasFocus, save } from './setUpWorkshop.js';

const staticDir = await buildApp('test/fixtures/catalogue/app.tsx', { development: true });
const [browser, app] = await Promise.all([launchBrowser(), startServer({ models, staticDir })]);
afterAll(() => Promise.all([browser.close(), app.close()]));
const { system } = app;
await system.create(User, [{ email: 'ada@example.com', password: PASSWORD, groups: ['Admin'] }]);
const { token } = await app.bearer('ada@example.com');

const PNG = readFileSync('docs/screenshot.png');
const png = () => new File([PNG], 'desk.png', { type: 'image/png' });
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2" onload="window.hasRun = true"><circle cx="1" cy="1" r="1" fill="teal"/></svg>';
const add = async (values) =>
  (await system.create(Article, [{ name: 'Desk', description: '<p>Oak</p>', ...values }]))[0];
const stored = async ({ id }) => (await system.get(Article, { where: { id } }))[0];
const editor = (page) => page.getByRole('textbox', { name: 'Description' });
const isLoaded = (image) => image.evaluate((element) => element.complete && element.naturalWidth > 0);

/** `requests` has the path of each request after the page's own. */
async function open(path: string, options = {}) {
  const origins = [{ origin: app.url, localStorage: [{ name: 'token', value: token }] }];
  const page = await openPage(browser, 'about:blank', {
    baseURL: app.url,
    storageState: { cookies: [], origins },
    ...options,
  });
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url().replace(app.url, '')));
  await page.goto(path);
  return Object.assign(page, { requests });
}

test('a list loads each thumbnail once and only in view, keeps its rows level, and lets go of them', async () => {
  const photos = [
    png(),
    new File([SVG], 'dot.svg', { type: 'image/svg+xml' }),
    new File(['Notes'], 'notes.txt', { type: 'text/plain' }),
    new File(['Broken'], 'broken.png', { type: 'image/png' }),
    ...Array(16).fill(null),
    png(),
  ];
  const rows = await system.create(
    Article,
    photos.map((photo, at) => ({
      name: `Shelf ${at + 10}`,
      photo,
      description: '<p>R&amp;D</p><p><b>pine</b></p>',
      price: '1234.5',
      discount: 0.15,
      channels: ['PHONE', 'WEB'],
    })),
  );
  const page = await open('/Article?sort=name', { viewport: { width: 1360, height: 500 } });
  const downloadsOf = ({ photo }) => page.requests.filter((path) => path === `/api/files/${photo}`).length;
  const images = page.getByRole('img', { name: 'Photo' });
  await eventually(() => page.getByText('No preview').count()).toBe(2);
  await eventually(() => images.count()).toBe(2);
  expect(await page.getByRole('row').nth(1).textContent()).toContain('$1,234.5015%Web shopBy phoneR&D pine');
  const heights = await page.locator('tbody tr').evaluateAll((all) => all.map((row) => row.clientHeight));
  expect(new Set(heights).size).toBe(1);
  expect([rows[0], rows[2], rows[20]].map(downloadsOf)).toEqual([1, 0, 0]);

  const addresses = await images.evaluateAll((all) => all.map(({ src }) => src));
  const typeAt = (address) =>
    page.evaluate(
      (url) =>
        fetch(url).then(
          ({ headers }) => headers.get('content-type'),
          () => 'gone',
        ),
      address,
    );
  expect(await Promise.all(addresses.map(typeAt))).toEqual(['image/png', 'image/png']);
  await page.getByRole('row').last().scrollIntoViewIfNeeded();
  await eventually(() => images.count()).toBe(3);
  expect([rows[0], rows[20]].map(downloadsOf)).toEqual([1, 1]);
  expect(await findViolations(page)).toEqual([]);
  await page.getByRole('link', { name: 'Home' }).first().click();
  await eventually(() => typeAt(addresses[0])).toBe('gone');
});

test('a form takes an image, options, amounts and rich text, whose toolbar works by keyboard', async () => {
  await add({ name: 'Lamp', photo: png() });
  const page = await open('/Article/create');
  await field(page, 'Name').fill('Bench');
  await field(page, 'Photo').setInputFiles({
    name: 'notes.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('Notes'),
  });
  await page.getByText(/notes\.txt.* is not an image/).waitFor();
  await field(page, 'Photo').setInputFiles({ name: 'bench.png', mimeType: 'image/png', buffer: PNG });
  await eventually(() => isLoaded(page.getByRole('img', { name: 'Photo' }))).toBe(true);
  await field(page, 'Price').fill('$1,234.50');
  await field(page, 'Discount').fill('7');
  for (const label of ['By phone', 'Web shop']) await field(page, label).check();

  await editor(page).focus();
  await page.keyboard.type('R&D ');
  for (const key of ['Shift+Tab', 'ArrowRight', 'Space']) await page.keyboard.press(key);
  await page.keyboard.type('now');
  expect(await button(page, 'Italic').getAttribute('aria-pressed')).toBe('true');
  for (const key of ['Control+i', 'Enter', 'Shift+Tab', 'End', 'Enter']) await page.keyboard.press(key);
  await field(page, 'Link address').fill('javascript:void(0)');
  await page.keyboard.press('Enter');
  await page.getByText(/^Enter a web address/).waitFor();
  expect(await findViolations(page)).toEqual([]);
  await field(page, 'Link address').fill('example.com');
  await page.keyboard.press('Enter');
  expect(await hasFocus(editor(page))).toBe(true);

  await page.getByRole('combobox', { name: 'Successor' }).fill('Lamp');
  const lamp = page.getByRole('option', { name: 'Lamp', exact: true });
  await eventually(() => isLoaded(lamp.locator('img'))).toBe(true);
  await lamp.click();
  await save(page);
  await eventually(() => isLoaded(page.getByRole('img', { name: 'Photo' }).first())).toBe(true);
  expect(await system.get(Article, { where: { name: 'Bench' } })).toMatchObject([
    {
      price: '1234.50',
      discount: 0.07,
      channels: ['WEB', 'PHONE'],
      description: '<p>R&amp;D <em>now</em></p><p><a href="https://example.com">example.com</a></p>',
    },
  ]);
});

test('stored markup runs nothing and fetches nothing, on the detail page, in the history and in the editor', async () => {
  const unsafe = `<p style="position:fixed" onclick="window.hasRun=true">Safe <b>words</b></p><script>window.hasRun=true</script>
    <img src="/leak" onerror="window.hasRun=true"><a href="javascript:window.hasRun=true">link</a><iframe src="/leak"></iframe>
    <style>@import '/leak';</style><form action="/leak"><input name="id"></form><svg onload="window.hasRun=true"></svg>`;
  const row = await add({ description: `${unsafe}<hr>` });
  await system.update(Article, [{ id: row.id, description: unsafe }]);
  const page = await open(`/Article/${row.id}`);
  const markup = () =>
    page
      .locator('.ea-rich-text')
      .evaluateAll((all) => all.map((each) => each.innerHTML.replace(/\s*\n\s*/g, '')));
  const safe = '<p>Safe <b>words</b></p><a>link</a>';
  await eventually(markup).toEqual([safe, `${safe}<hr>`, safe]);
  await page.getByRole('link', { name: 'Edit', exact: true }).click();
  await eventually(markup).toEqual(['<p>Safe <strong>words</strong></p><p>link</p>']);
  await page.getByText(/^Editing this text removes/).waitFor();
  expect([await page.evaluate(() => 'hasRun' in window), page.requests.includes('/leak')]).toEqual([
    false,
    false,
  ]);
});

test('rich text that is passed through or changed back is not rewritten, and an emptied editor is empty', async () => {
  const description = '<DIV>Oak <B>top</B></DIV><ul><li>oiled</li></ul>';
  const row = await add({ description });
  const page = await open(`/Article/${row.id}/edit`);
  await editor(page).click();
  await page.keyboard.type('x');
  await page.keyboard.press('Control+z');
  await field(page, 'Name').fill('Table');
  await save(page);
  expect(await stored(row)).toMatchObject({ name: 'Table', description });

  await page.getByRole('link', { name: 'Edit', exact: true }).click();
  await editor(page).click();
  for (const key of ['Control+a', 'Delete']) await page.keyboard.press(key);
  await button(page, 'Save').click();
  await page.getByText('This field is required.').waitFor();
  await eventually(() => hasFocus(editor(page))).toBe(true);
});

test('a conflict shows both rich texts, and the editor takes the one that is chosen', async () => {
  const row = await add({});
  const page = await open(`/Article/${row.id}/edit`);
  await editor(page).fill('Mine');
  await system.update(Article, [{ id: row.id, description: '<p><i>Theirs</i><img src="/leak"></p>' }]);
  await button(page, 'Save').click();
  await page.getByRole('button', { name: /theirs/i }).click();
  await eventually(() => editor(page).innerHTML()).toBe('<p><em>Theirs</em></p>');
  expect(page.requests).not.toContain('/leak');
});

test('an address in a text field is fetched once it is typed, and not at each key', async () => {
  const page = await open('/Article/create');
  await page.route('**/logo.png', (route) => route.fulfill({ body: PNG, contentType: 'image/png' }));
  await field(page, 'Logo').pressSequentially('/logo.png');
  await page.keyboard.press('Tab');
  await eventually(() => isLoaded(page.getByRole('img', { name: 'Logo' }))).toBe(true);
  expect(page.requests.filter((path) => path.startsWith('/l'))).toEqual(['/logo.png']);
});
