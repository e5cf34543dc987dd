import { describe, expect, test } from 'vitest';
import { Product, Supplier, Tag } from '../../fixtures/workshop/models.js';
import { CLERK } from '../../fixtures/workshop/startWorkshop.js';
import { findViolations } from '../../support/browser.js';
import { button, eventually, field, hasFocus, save, setUpWorkshop } from './setUpWorkshop.js';

const { app, open, edit } = await setUpWorkshop({ supplierCount: 5000, limits: { uploadBytes: 3_000_000 } });
const option = (page, name) => page.getByRole('option', { name, exact: true });
const listed = (page) => page.getByRole('listbox').getByRole('option');

test('a value of every type goes through the form and is stored exactly', async () => {
  const page = await open('/Product/create', { timezoneId: 'Europe/Berlin' });
  const key = crypto.randomUUID();
  const typed = {
    Name: 'Everything',
    Description: 'Two\nlines <b>',
    Cost: '90071992547409.9312',
    Stock: '0',
    Weight: '-1.25',
    'Released on': '2021-03-14',
    'Ships at': '16:45',
    'Counted at': '2021-07-01T12:30',
    'Tracking key': key,
    Settings: '{"sizes": [1, null]}',
  };
  for (const [label, text] of Object.entries(typed)) await field(page, label).fill(text);
  await field(page, 'Status').selectOption('On sale');
  await field(page, 'Fragile').check();
  await save(page);
  const [row] = await app.find(Product, { name: 'Everything' });
  expect(row).toMatchObject({
    description: 'Two\nlines <b>',
    cost: '90071992547409.9312',
    stock: 0,
    weight: -1.25,
    releasedOn: '2021-03-14',
    shipsAt: '16:45:00',
    countedAt: new Date('2021-07-01T10:30:00Z'),
    trackingKey: key,
    settings: { sizes: [1, null] },
    status: 'ON_SALE',
    isFragile: true,
  });
  expect(new URL(page.url()).pathname).toBe(`/Product/${row.id}`);
  await page.goto(`/Product/${row.id}/edit`);
  expect(await field(page, 'Cost').inputValue()).toBe('90071992547409.9312');
});

describe('dates', () => {
  test('a day is the same in every zone, and an instant shows on the local clock and survives a save', async () => {
    const countedAt = new Date('2021-03-14T10:30:15.123Z');
    const { row, page } = await edit({ countedAt }, { timezoneId: 'America/Los_Angeles' });
    expect(await field(page, 'Counted at').inputValue()).toBe('2021-03-14T03:30:15');
    await field(page, 'Released on').pressSequentially('03142021');
    await field(page, 'Counted at').press('Tab');
    await save(page);
    expect(await app.stored(row)).toMatchObject({ releasedOn: '2021-03-14', countedAt });

    const far = await open(`/Product/${row.id}/edit`, { timezoneId: 'Pacific/Auckland' });
    expect(await field(far, 'Released on').inputValue()).toBe('2021-03-14');
    expect(await field(far, 'Counted at').inputValue()).toBe('2021-03-14T23:30:15');
    await far.getByRole('link', { name: 'Cancel' }).click();
    await far.getByText('Mar 14, 2021', { exact: true }).first().waitFor();
  });

  test('a date that is half typed is an error, and is not saved as empty', async () => {
    const { row, page } = await edit();
    await field(page, 'Released on').pressSequentially('0314');
    await page.keyboard.press('Control+s');
    await page.getByText('Enter a valid date.').waitFor();
    await page.keyboard.type('2022');
    await save(page);
    expect((await app.stored(row)).releasedOn).toBe('2022-03-14');
  });

  test('a date that loses one part keeps the others, and is emptied when all are gone', async () => {
    const { row, page } = await edit({ releasedOn: '2021-03-14' });
    await field(page, 'Released on').press('Backspace');
    await page.keyboard.type('12');
    expect(await field(page, 'Released on').inputValue()).toBe('2021-12-14');
    for (const key of ['Backspace', 'Tab', 'Backspace', 'Shift+Tab', 'Shift+Tab', 'Backspace'])
      await page.keyboard.press(key);
    await save(page);
    expect((await app.stored(row)).releasedOn ?? null).toBeNull();
  });
});

test('an emptied number, date and reference are stored as null, and nothing else is sent', async () => {
  const { row, page } = await edit({
    stock: 4,
    releasedOn: '2020-01-01',
    supplierId: 1,
    price: '2.50',
    code: 'E',
  });
  await field(page, 'Stock').clear();
  await field(page, 'Released on').clear();
  await button(page, 'Clear Supplier').click();
  const request = page.waitForRequest((sent) => sent.postData()?.includes('updateProduct'));
  await save(page);
  expect(Object.values((await request).postDataJSON().variables)[0]).toEqual([
    { id: row.id, _version: expect.any(Number), stock: null, releasedOn: null, supplierId: null },
  ]);
  const { stock = null, releasedOn = null, supplierId = null } = await app.stored(row);
  expect([stock, releasedOn, supplierId]).toEqual([null, null, null]);
});

describe('numbers', () => {
  test.each([
    ['de-DE', '12,5', 12.5],
    ['en-US', '1,250.5', 1250.5],
  ])('in %s, %s is read as %d', async (locale, text, weight) => {
    const { row, page } = await edit({}, { locale });
    await field(page, 'Weight').pressSequentially(text);
    await save(page);
    expect((await app.stored(row)).weight).toBe(weight);
  });

  test('text that is no number is kept, gets a message and the focus, and stops the save', async () => {
    const { row, page } = await edit({ weight: 1 });
    await field(page, 'Weight').fill('');
    await field(page, 'Weight').pressSequentially('12x');
    await button(page, 'Save').click();
    await eventually(() => hasFocus(page.getByRole('textbox', { name: 'Weight' }))).toBe(true);
    expect(await page.getByRole('alert').textContent()).toBe('Enter a number.');
    expect([await field(page, 'Weight').inputValue(), (await app.stored(row)).weight]).toEqual(['12x', 1]);
  });

  test('the caret stays where the user is typing', async () => {
    const { page } = await edit({ price: '100', supplierId: 1 });
    await field(page, 'Price').press('Home');
    await page.keyboard.type('23');
    expect(await field(page, 'Price').inputValue()).toBe('23100');
    await field(page, 'Supplier').press('Home');
    await page.keyboard.type('ab');
    expect(await field(page, 'Supplier').inputValue()).toBe('abSupplier 0001');
  });
});

describe('pickers', () => {
  test('row 5,000 shows by name, and the others are paged and searched on the server', async () => {
    const { row, page } = await edit({ supplierId: 5000 });
    expect(await field(page, 'Supplier').inputValue()).toBe('Supplier 5000');
    await field(page, 'Supplier').click();
    await option(page, 'Supplier 0025').waitFor();
    expect(await option(page, 'Supplier 0026').count()).toBe(0);
    expect(await findViolations(page)).toEqual([]);
    await option(page, 'Supplier 0025').scrollIntoViewIfNeeded();
    await option(page, 'Supplier 0050').waitFor();

    await page.keyboard.type('r 4321');
    await eventually(() => listed(page).allTextContents()).toEqual(['Supplier 4321', 'Create “r 4321”']);
    await page.keyboard.press('Enter');
    await eventually(() => field(page, 'Supplier').inputValue()).toBe('Supplier 4321');
    await save(page);
    expect((await app.stored(row)).supplierId).toBe(4321);
  });

  test('a search that is left, by Tab or Escape, changes nothing', async () => {
    const { row, page } = await edit({ supplierId: 7 });
    for (const key of ['Tab', 'Escape']) {
      await field(page, 'Supplier').fill('0123');
      await option(page, 'Supplier 0123').waitFor();
      await page.keyboard.press(key);
      await eventually(() => field(page, 'Supplier').inputValue()).toBe('Supplier 0007');
    }
    await save(page);
    expect((await app.stored(row)).supplierId).toBe(7);
  });

  test('a reference to a row that may not be read is unavailable, and other fields still save', async () => {
    const [secret] = await app.system.create(Supplier, [{ name: 'Zz secret', isSecret: true }]);
    const { row, page } = await edit({ supplierId: secret.id }, { email: CLERK });
    await eventually(() => field(page, 'Supplier').inputValue()).toBe('Unavailable');
    await field(page, 'Stock').fill('9');
    await save(page);
    expect(await app.stored(row)).toMatchObject({ stock: 9, supplierId: secret.id });
  });

  test('a row that was deleted after it was picked is named at its field', async () => {
    const [gone] = await app.system.create(Supplier, [{ name: 'Zz doomed', isSecret: false }]);
    const { page } = await edit();
    await field(page, 'Supplier').fill('doomed');
    await option(page, 'Zz doomed').click();
    await app.system.delete(Supplier, [gone.id]);
    await button(page, 'Save').click();
    await eventually(() => field(page, 'Supplier').getAttribute('aria-invalid')).toBe('true');
    expect(await page.getByRole('alert').textContent()).toBe(
      'This record does not exist or is not available.',
    );
    await button(page, 'Clear Supplier').click();
    await save(page);
  });

  test('links are added and removed, and a missing record is created in a dialog', async () => {
    const [garden, kitchen] = app.tags;
    const { row, page } = await edit({ tags: [{ id: garden.id }, { id: kitchen.id }] });
    await button(page, 'Remove Garden').click();
    await field(page, 'Tags').click();
    await option(page, 'Office').click();
    await eventually(() =>
      page.getByRole('listbox').getByRole('option', { selected: true }).allTextContents(),
    ).toEqual(['Kitchen', 'Office']);
    expect(await findViolations(page)).toEqual([]);

    await page.keyboard.type('Patio');
    await option(page, 'Create “Patio”').click();
    const dialog = page.getByRole('dialog', { name: 'New Tag' });
    expect(await field(dialog, 'Name').inputValue()).toBe('Patio');
    expect(await findViolations(page)).toEqual([]);
    await page.keyboard.press('Control+s');
    await button(page, 'Remove Patio').waitFor();
    await eventually(() => hasFocus(field(page, 'Tags'))).toBe(true);
    expect((await app.stored(row)).tags.map(({ name }) => name).sort()).toEqual(['Garden', 'Kitchen']);

    await save(page);
    expect((await app.stored(row)).tags.map(({ name }) => name).sort()).toEqual([
      'Kitchen',
      'Office',
      'Patio',
    ]);
    expect(await app.find(Tag, { name: 'Patio' })).toHaveLength(1);
  });

  test('the dialog asks before it loses what was typed in it, and its record becomes the reference', async () => {
    const { row, page } = await edit();
    await field(page, 'Supplier').fill('Zz new');
    await option(page, 'Create “Zz new”').click();
    const dialog = page.getByRole('dialog', { name: 'New Supplier' });
    await field(dialog, 'Currency').fill('NZD');
    await page.keyboard.press('Escape');
    await button(page, 'Keep editing').click();
    await button(dialog, 'Save').click();
    await eventually(() => field(page, 'Supplier').inputValue()).toBe('Zz new');
    await save(page);
    expect(await app.find(Supplier, { id: (await app.stored(row)).supplierId })).toMatchObject([
      { currency: 'NZD' },
    ]);
  });
});

describe('files', () => {
  const fileOf = (name, size) => ({
    name,
    mimeType: 'application/pdf',
    buffer: Buffer.alloc(size, 'manual'),
  });

  test('an upload shows its progress and arrives whole, and can be removed later', async () => {
    const { row, page } = await edit();
    const file = fileOf('Anleitung ü.pdf', 2_000_000);
    await field(page, 'Manual').setInputFiles(file);
    await page.getByText(file.name).waitFor();
    const network = await page.context().newCDPSession(page);
    const throttle = (uploadThroughput) =>
      network.send('Network.emulateNetworkConditions', {
        offline: false,
        latency: 0,
        downloadThroughput: -1,
        uploadThroughput,
      });
    await network.send('Network.enable');
    await throttle(20_000);
    await button(page, 'Save').click();
    const share = () => page.getByRole('progressbar', { name: 'Uploading' }).evaluate((bar) => bar.value);
    await eventually(share).toBeGreaterThan(0);
    expect(await share()).toBeLessThan(1);
    await throttle(-1);
    await page.waitForURL(`**/Product/${row.id}`);
    const stored = await page.client.fetch(`/api/files/${(await app.stored(row)).manual}`);
    expect(Buffer.from(await stored.arrayBuffer()).equals(file.buffer)).toBe(true);

    await page.goto(`/Product/${row.id}/edit`);
    await page.getByText(file.name).waitFor();
    expect(await findViolations(page)).toEqual([]);
    await button(page, 'Remove the file from Manual').click();
    await save(page);
    expect((await app.stored(row)).manual ?? null).toBeNull();
  });

  test('a file over the limit is refused with the reason, and the draft stays', async () => {
    const { row, page } = await edit();
    await field(page, 'Stock').fill('6');
    await field(page, 'Manual').setInputFiles(fileOf('huge.pdf', 4_000_000));
    await button(page, 'Save').click();
    expect(await page.getByRole('alert').textContent()).toMatch(/Not saved\..*\d/);
    await field(page, 'Manual').setInputFiles(fileOf('small.pdf', 10));
    await save(page);
    expect(await app.stored(row)).toMatchObject({ stock: 6, manual: expect.any(String) });
  });
});
