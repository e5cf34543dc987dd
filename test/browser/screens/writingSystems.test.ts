import { expect, test } from 'vitest';
import { Book } from '../../fixtures/books/models.js';
import { byRole, follow, press } from './openAs.js';
import { setUpBooks } from './setUpBooks.js';

const { app, open } = await setUpBooks();
// Laid out left to right, the last sign of each would stand at its right, before its first word.
const [HEBREW, ARABIC, OLD] = ['שלום עולם!', 'مرحبا Acme بكم!', 'ספר ישן?'];
const [book] = await app.stock([{ title: OLD, shelfId: 's' }], [{ id: 's', name: ARABIC }]);
await app.system.update(Book, [{ id: book.id, title: HEBREW, rating: `Good!\n${ARABIC}` }]);

/** Those pieces of an element's text that are not drawn in the given order, from left to right. */
const misplaced = (locator, pieces: string[]) =>
  locator.evaluate((element, wanted) => {
    const leftOf = (piece) => {
      const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) {
        const at = texts.currentNode.textContent.lastIndexOf(piece);
        if (at < 0) continue;
        const range = new Range();
        range.setStart(texts.currentNode, at);
        range.setEnd(texts.currentNode, at + piece.length);
        return range.getBoundingClientRect().left;
      }
      throw new Error(`"${element.textContent}" lacks "${piece}".`);
    };
    return wanted.filter((piece, at) => at > 0 && leftOf(piece) <= leftOf(wanted[at - 1]));
  }, pieces);
const [hebrew, arabic] = [
  ['!', 'עולם', 'שלום'],
  ['!', 'بكم', 'Acme', 'مرحبا'],
];

test('Hebrew and Arabic run from right to left in cells, chips and the palette', async () => {
  const page = await open('/Book?shelfId.in=s');
  expect(await misplaced(byRole(page, 'cell', HEBREW), hebrew)).toEqual([]);
  expect(await misplaced(byRole(page, 'cell', ARABIC), arabic)).toEqual([]);
  expect(await misplaced(byRole(page, 'button', `Shelf is ${ARABIC}`), ['Shelf', ...arabic])).toEqual([]);
  await page.keyboard.press('Control+k');
  await byRole(page, 'combobox', 'Jump to…').fill('שלום');
  expect(await misplaced(page.getByRole('option', { name: HEBREW }), [...hebrew, 'Book'])).toEqual([]);
});

test('they do so in a title, in values, in the history and inside a sentence', async () => {
  const page = await open(`/Book/${book.id}`);
  expect(await misplaced(byRole(page, 'heading', HEBREW), hebrew)).toEqual([]);
  expect(await misplaced(page.getByRole('definition').filter({ hasText: HEBREW }).first(), hebrew)).toEqual(
    [],
  );
  expect(await misplaced(page.getByRole('definition').filter({ hasText: 'Good!' }).first(), arabic)).toEqual(
    [],
  );
  expect(await misplaced(byRole(page, 'link', ARABIC), arabic)).toEqual([]);
  expect(
    await misplaced(page.getByRole('definition').filter({ hasText: '→' }), [
      '?',
      'ישן',
      'ספר',
      '→',
      ...hebrew,
    ]),
  ).toEqual([]);
  await press(page, 'Delete');
  expect(await misplaced(page.getByRole('dialog').getByRole('heading'), ['Delete', ...hebrew, '?'])).toEqual(
    [],
  );
  await press(page, 'Cancel');
  await follow(page, 'Edit');
  expect(
    await misplaced(byRole(page, 'navigation', 'Breadcrumbs').getByRole('link', { name: HEBREW }), hebrew),
  ).toEqual([]);
  await byRole(page, 'textbox', 'Copies').fill('2');
  await press(page, 'Save');
  expect(
    await misplaced(page.getByRole('status').filter({ hasText: 'saved' }), [...hebrew, 'was saved']),
  ).toEqual([]);
});

test('a German title that starts with a Hebrew name stays a German sentence', async () => {
  const page = await open(`/Book/${book.id}/edit`, { 'entity-admin:language': '"de"' });
  expect(await misplaced(page.getByRole('heading', { name: HEBREW }), [...hebrew, 'bearbeiten'])).toEqual([]);
});

test('Ctrl+K works on any layout, and the keys of an input method close and choose nothing', async () => {
  const page = await open('/Book');
  await byRole(page, 'cell', HEBREW).waitFor();
  const keyboard = await page.context().newCDPSession(page);
  const strike = (key, code, more) =>
    keyboard.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, code, ...more });
  const control = { modifiers: 2 };
  const palette = byRole(page, 'combobox', 'Jump to…');

  // Russian, Hebrew, an input method, and Dvorak.
  for (const [key, code] of [
    ['л', 'KeyK'],
    ['ל', 'KeyK'],
    ['Process', 'KeyK'],
    ['k', 'KeyV'],
  ]) {
    await strike(key, code, control);
    await palette.press('Escape');
    await palette.waitFor({ state: 'detached' });
  }
  // Dvorak's T, which would undo the real shortcut that follows it.
  await strike('t', 'KeyK', control);
  await page.keyboard.press('Control+k');
  await palette.focus();

  await keyboard.send('Input.imeSetComposition', { text: 'Sh', selectionStart: 2, selectionEnd: 2 });
  await byRole(page, 'option', 'Shelves').waitFor();
  for (const key of ['Enter', 'Escape']) await strike(key, key, { windowsVirtualKeyCode: 229 });
  await keyboard.send('Input.insertText', { text: 'Shel' });
  expect([await palette.inputValue(), page.url()]).toEqual(['Shel', `${app.url}/Book`]);
});
