import { expect, test } from 'vitest';
import { Driver, Place } from '../../fixtures/shipping/models.js';
import { findViolations } from '../../support/browser.js';
import { setUpShipping } from './setUpShipping.js';
import { button, eventually, field, save } from './setUpWorkshop.js';

const { system, edit } = await setUpShipping();
const many = (make) => Array.from({ length: 30 }, (_, at) => make(at + 10));
const places = await system.create(Place, [
  ...['Equatorial Guinea', 'Guinea-Bissau', 'Guinea', 'Córdoba', 'York', 'Yorkshire', '東京'].map((name) => ({
    name,
  })),
  ...many((number) => ({ name: `New York ${number}` })),
  ...['Illinois', 'Ohio', 'Ohio'].map((district) => ({ name: 'Springfield', district })),
]);
const idOf = (name) => places.find((place) => place.name === name).id;
const drivers = await system.create(Driver, [
  ...many((number) => ({ firstName: `Joann ${number}`, lastName: 'Leeds' })),
  ...many((number) => ({ firstName: 'Jo', lastName: `Ashlee ${number}` })),
  { firstName: 'Jo', lastName: 'Lee' },
  ...['York', 'Guinea'].map((home) => ({ firstName: 'Sam', lastName: 'Roe', homeId: idOf(home) })),
]);
const listed = (page) => page.getByRole('listbox').getByRole('option').allTextContents();

/** Keeps searches unanswered until the function that it gives is called. */
async function holdSearches(page) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/api/graphql', async (route) => {
    if (/^query places/i.test(route.request().postDataJSON().query)) await held;
    await route.continue();
  });
  return release;
}

test('the whole label comes first, then labels that start with the text, wherever they stand in the order', async () => {
  const { page, stored } = await edit();
  await field(page, 'Place').fill('york');
  await eventually(async () => (await listed(page)).slice(0, 3)).toEqual([
    'York',
    'Yorkshire',
    'New York 10',
  ]);
  await field(page, 'Place').fill('Guinea');
  await eventually(() => listed(page)).toEqual(['Guinea', 'Guinea-Bissau', 'Equatorial Guinea']);
  await page.keyboard.press('Enter');
  await field(page, 'Driver').fill('Jo Lee');
  await eventually(async () => (await listed(page))[0]).toBe('Jo Lee');
  await page.keyboard.press('Enter');
  await save(page);
  expect(await stored()).toMatchObject({ placeId: idOf('Guinea'), driverId: drivers[60].id });
});

test('Enter and Save that come before the search has answered store what was typed', async () => {
  const { page, stored } = await edit({ placeId: idOf('York'), stops: [{ id: idOf('York') }] });
  await field(page, 'Place').click();
  await page.getByRole('option', { name: 'Córdoba' }).waitFor();
  const release = await holdSearches(page);
  await field(page, 'Place').fill('Guinea');
  await page.keyboard.press('Enter');
  for (const name of ['Yorksh', 'York', 'Guinea']) {
    await field(page, 'Stops').fill(name);
    await page.keyboard.press('Enter');
  }
  await button(page, 'Save').click();
  expect(await field(page, 'Place').inputValue()).toBe('Guinea');
  release();
  await page.waitForURL((url) => !url.pathname.endsWith('/edit'));
  const { place, stops } = await stored();
  expect([
    place.name,
    stops.map(({ name }) => name).toSorted((a, b) => String(a).localeCompare(String(b))),
  ]).toEqual(['Guinea', ['Guinea', 'York', 'Yorkshire']]);
});

test('text that was not picked stops a save, and a whole label counts as picked', async () => {
  const { page, stored } = await edit({ placeId: idOf('York') });
  await field(page, 'Place').fill('Atlantis');
  await page.keyboard.press('Control+s');
  await page.getByText('Choose a record from the list, or remove “Atlantis”.').waitFor();
  await page.keyboard.press('Escape');
  await eventually(() => field(page, 'Place').inputValue()).toBe('York');
  await field(page, 'Place').fill('Gui');
  await button(page, 'Save').click();
  await page.getByText('Choose a record from the list, or remove “Gui”.').waitFor();
  expect((await stored()).placeId).toBe(idOf('York'));
  await field(page, 'Place').fill('guinea');
  await save(page);
  expect((await stored()).placeId).toBe(idOf('Guinea'));
});

test('a label is found without its accents, in another normal form or by its key, and is not offered as new', async () => {
  const { page } = await edit();
  await field(page, 'Place').fill('cordoba');
  await eventually(() => listed(page)).toEqual(['Córdoba']);
  await field(page, 'Place').fill(String(idOf('Guinea-Bissau')));
  await eventually(async () => (await listed(page))[0]).toBe(`Guinea-Bissau#${idOf('Guinea-Bissau')}`);
  await field(page, 'Place').fill('Córdoba'.normalize('NFD'));
  await eventually(() => listed(page)).toEqual(['Córdoba']);
  await field(page, 'Place').fill('\u00a0Oslo\u200b ');
  await page.getByRole('option', { name: /Create.*Oslo/ }).click();
  expect(await field(page.getByRole('dialog'), 'Name').inputValue()).toBe('Oslo');
});

test('rows with one label are told apart by a field, a reference or their key, and none is picked unseen', async () => {
  const { page } = await edit();
  await field(page, 'Driver').fill('Sam Roe');
  await eventually(async () => (await listed(page)).sort()).toEqual(['Sam RoeGuinea', 'Sam RoeYork']);
  await page.keyboard.press('Escape');
  const release = await holdSearches(page);
  await field(page, 'Place').fill('Springfield');
  await page.keyboard.press('Enter');
  release();
  const [, second, third] = places.slice(-3).map(({ id }) => id);
  await eventually(() => listed(page)).toEqual([
    'SpringfieldIllinois',
    `SpringfieldOhio · #${second}`,
    `SpringfieldOhio · #${third}`,
  ]);
  expect(await findViolations(page)).toEqual([]);
  await page.getByRole('option', { name: 'Springfield Illinois' }).click();
  await save(page);
});

test('typing the whole label of an enum option chooses it over a longer one', async () => {
  const { page, stored } = await edit();
  await field(page, 'Mode').pressSequentially('Air');
  await save(page);
  expect((await stored()).mode).toBe('AIR');
});

test('the Enter that confirms a word of an input method neither picks nor saves', async () => {
  const { page, stored } = await edit();
  const input = await page.context().newCDPSession(page);
  for (const label of ['Address', 'Place']) {
    await field(page, label).focus();
    await input.send('Input.imeSetComposition', { text: '東', selectionStart: 1, selectionEnd: 1 });
    if (label === 'Place') await page.getByRole('option', { name: '東京' }).waitFor();
    await input.send('Input.insertText', { text: '東' });
    // The order in which Safari reports them.
    await input.send('Input.dispatchKeyEvent', {
      type: 'keyDown',
      key: 'Enter',
      text: '\r',
      windowsVirtualKeyCode: 229,
    });
    expect(await field(page, label).inputValue()).toBe('東');
  }
  expect((await stored()).address ?? null).toBeNull();
  await page.keyboard.press('Enter');
  // Ctrl+S on a Russian keyboard.
  await input.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'ы', code: 'KeyS', modifiers: 2 });
  await eventually(stored).toMatchObject({ address: '東', placeId: idOf('東京') });
});
