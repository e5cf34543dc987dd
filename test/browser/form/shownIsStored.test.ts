import { describe, expect, test } from 'vitest';
import { Parcel, Shipment } from '../../fixtures/shipping/models.js';
import { setUpShipping } from './setUpShipping.js';
import { button, eventually, field, save } from './setUpWorkshop.js';

const { system, open, read, edit } = await setUpShipping();

async function paste(page, text: string) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press('Control+v');
}
const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };

describe('text', () => {
  test('line breaks show and outlast an edit as they were stored, in every kind of text input', async () => {
    const { page, stored } = await edit({ address: 'Unit 4\n12 Mill Rd', notes: 'a\r\nb', secret: 'x\ry' });
    expect(await field(page, 'Address').inputValue()).toBe('Unit 4\n12 Mill Rd');
    for (const label of ['Address', 'Notes', 'Secret']) {
      await field(page, label).press('Control+End');
      await page.keyboard.type(label === 'Notes' ? '\nc' : '!');
    }
    await save(page);
    expect(await stored()).toMatchObject({
      address: 'Unit 4\n12 Mill Rd!',
      notes: 'a\r\nb\r\nc',
      secret: 'x\ry!',
    });
  });

  test('a bulk edit keeps pasted lines, trims an address and stores an untouched box as no', async () => {
    await system.create(Shipment, [{ id: 'BULK', address: 'Bulky', isInsured: true }]);
    const page = await open('/Shipment?q=Bulky', CLIPBOARD);
    await page.getByRole('row', { name: /Bulky/ }).getByRole('checkbox').check();
    await button(page, 'Edit').click();
    const dialog = page.getByRole('dialog');
    for (const label of ['Address', 'Email', 'Insured']) await field(dialog, `Change ${label}`).check();
    await field(dialog, 'Email').fill('kim@example.com\u00a0');
    await field(dialog, 'Address').focus();
    await paste(page, 'Unit 4\r\n12 Mill');
    await page.keyboard.type(' Rd');
    await dialog.getByRole('button', { name: 'Update 1 record' }).click();
    await dialog.waitFor({ state: 'detached' });
    expect(await read('BULK')).toMatchObject({
      address: 'Unit 4\n12 Mill Rd',
      email: 'kim@example.com',
      isInsured: false,
    });
  });

  test('a new row has its key, unique, email and URL fields trimmed, no others, and its unticked box as no', async () => {
    await system.create(Shipment, [{ id: 'TAKEN', code: 'X7' }]);
    const page = await open('/Shipment/create');
    const typed = {
      ID: ' NEW\t',
      Code: 'X7 ',
      Email: '\u202akim@example.com\u00a0',
      Link: ' https://example.com ',
      Address: ' a ',
      Secret: ' b ',
    };
    for (const [label, text] of Object.entries(typed)) await field(page, label).fill(text);
    expect(await field(page, 'Code').inputValue()).toBe('X7');
    await button(page, 'Save').click();
    await page.getByText('Another record already has this value.').waitFor();
    await field(page, 'Code').fill('');
    await page.keyboard.type('X7 B ');
    await page.keyboard.press('Enter');
    await eventually(() => read('NEW')).toMatchObject({
      code: 'X7 B',
      email: 'kim@example.com',
      link: 'https://example.com',
      address: ' a ',
      secret: ' b ',
      isInsured: false,
    });
  });

  test('stored spaces stay in a field that is only passed through, and text runs in its own direction', async () => {
    const { page, stored } = await edit({ code: 'K9 ', address: 'רחוב הרצל 12' });
    await field(page, 'Code').press('Tab');
    await field(page, 'Weight').fill('١٢٫٥');
    const directionOf = (label) => field(page, label).evaluate((input) => getComputedStyle(input).direction);
    expect([await directionOf('Address'), await directionOf('Code')]).toEqual(['rtl', 'ltr']);
    await save(page);
    expect(await stored()).toMatchObject({ code: 'K9 ', weight: 12.5 });
  });
});

describe('precision', () => {
  const BERLIN = { timezoneId: 'Europe/Berlin' };

  test('a number that would be rounded and a time that the clocks skip are refused with the reason', async () => {
    const { page } = await edit({}, BERLIN);
    await field(page, 'Weight').fill('9007199254740993');
    await field(page, 'Sent at').fill('2021-03-28T02:30');
    await field(page, 'Extras').fill('{"id": 9007199254740993}');
    await button(page, 'Save').click();
    await page.getByText('Put it in quotes.').waitFor();
    expect(await page.getByRole('alert').allTextContents()).toEqual([
      'This number cannot be stored exactly. Round it to 15 digits.',
      'This time does not exist in your time zone, because the clocks go forward then.',
      'A number here has too many digits to be stored exactly. Put it in quotes.',
    ]);
  });

  test.each(['00', '01'])(
    'editing a minute of the repeated hour at %s UTC changes only the minute',
    async (hour) => {
      const sentAt = new Date(`2021-10-31T${hour}:30:15.123Z`);
      const { page, stored } = await edit({ sentAt, scannedAt: '09:30:07.123456' }, BERLIN);
      await field(page, 'Sent at').focus();
      for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Backspace', '4', '5']) await page.keyboard.press(key);
      await field(page, 'Scanned at').press('ArrowUp');
      await save(page);
      expect(await stored()).toMatchObject({
        sentAt: new Date(`2021-10-31T${hour}:45:15.123Z`),
        scannedAt: '10:30:07.123456',
      });
    },
  );
});

describe('stored children in a custom input', () => {
  const parcels = [
    { name: 'Box', pieces: 1 },
    { name: 'Crate', pieces: 2 },
  ];
  const piecesOf = (row) => Object.fromEntries(row.parcels.map(({ name, pieces }) => [name, pieces]));
  const change = (row, name, values) =>
    system.update(Parcel, [{ id: row.parcels.find((parcel) => parcel.name === name).id, ...values }]);

  test('their edits count as unsaved, are validated, and are saved beside those of someone else', async () => {
    const { page, stored } = await edit({ parcels });
    await field(page, 'Box').fill('5x');
    await page.getByRole('link', { name: 'Cancel' }).click();
    await button(page, 'Keep editing').click();
    await button(page, 'Save').click();
    await page.getByText('Parcels › Pieces: Enter a whole number.').waitFor();
    await field(page, 'Box').fill('5');
    await change(await stored(), 'Crate', { pieces: 9 });
    await save(page);
    expect(piecesOf(await stored())).toEqual({ Box: 5, Crate: 9 });
  });

  test.each([
    ['Keep mine', 5],
    ['Use theirs', 7],
  ])('a field that someone else changed too waits for the choice "%s"', async (choice, pieces) => {
    const { page, stored } = await edit({ parcels });
    await field(page, 'Box').fill('5');
    await change(await stored(), 'Box', { pieces: 7 });
    await button(page, 'Save').click();
    await page.getByText('Box › Pieces: 7').waitFor();
    await button(page, choice).click();
    await save(page);
    expect(piecesOf(await stored())).toEqual({ Box: pieces, Crate: 2 });
  });

  test('an edit that the child’s rules forbid fails the whole save, and stays', async () => {
    const { page, stored } = await edit({ parcels: [{ name: 'Sealed', pieces: 1 }] });
    await field(page, 'Sealed').fill('5');
    await field(page, 'Address').fill('Elsewhere');
    await button(page, 'Save').click();
    await page.getByText('Not saved.').waitFor();
    expect([await field(page, 'Sealed').inputValue(), (await stored()).address ?? null]).toEqual(['5', null]);
  });
});

test('a draft outlives a crash of its view', async () => {
  const { page, stored } = await edit({}, { expectedErrors: [/removeChild|NotFoundError/] });
  await field(page, 'Address').fill('Still here');
  await field(page, 'Email').fill('kim@');
  await page.keyboard.press('Tab');
  // As a browser extension might. React then fails to take the message away.
  await page.getByRole('alert').evaluate((message) => message.remove());
  const crash = page.waitForEvent('console', (message) => message.text().includes('removeChild'));
  await field(page, 'Email').fill('kim@example.com');
  await crash;
  await eventually(() => field(page, 'Email').inputValue()).toBe('kim@example.com');
  await save(page);
  expect(await stored()).toMatchObject({ address: 'Still here', email: 'kim@example.com' });
});
