import { expect, test } from 'vitest';
import { byRole, PATIENT, press } from './screens/openAs.js';
import { setUpBooks } from './screens/setUpBooks.js';

const { app, open } = await setUpBooks();
await app.stock(
  [
    { id: 10431, title: 'Zola', state: 'LOST', shelfId: 'B-7' },
    { id: 10432, title: 'García Márquez'.normalize('NFD'), state: 'IN', shelfId: 'A-1' },
    { id: 10433, title: 'Åberg', state: 'LENT' },
  ],
  [
    { id: 'B-7', name: 'Études' },
    { id: 'A-1', name: 'Fiction' },
  ],
);

test('a list shows its keys, and sorts without accents', async () => {
  const page = await open('/Book?sort=title');
  const keys = page.getByRole('cell', { name: /^1043\d$/ });
  await expect.poll(() => keys.allTextContents(), PATIENT).toEqual(['10433', '10432', '10431']);
});

test('the palette finds a record without its accents, and by its key', async () => {
  const page = await open('/Book');
  await press(page, 'Jump to…');
  await byRole(page, 'combobox', 'Jump to…').fill('marquez');
  await byRole(page, 'option', /Book 10432/).waitFor();
  await byRole(page, 'combobox', 'Jump to…').fill('10431');
  await byRole(page, 'option', /^Zola/).click();
  await expect.poll(() => new URL(page.url()).pathname, PATIENT).toBe('/Book/10431');
});

test('a picker sorts and finds without accents, and finds by key', async () => {
  const page = await open('/Book/10433/edit');
  const picker = byRole(page, 'combobox', 'Shelf');
  const names = async () =>
    (await page.getByRole('option').allTextContents()).join().match(/Études|Fiction/g);
  await picker.click();
  await expect.poll(names, PATIENT).toEqual(['Études', 'Fiction']);
  await picker.fill('etud');
  await expect.poll(names, PATIENT).toEqual(['Études']);
  await picker.fill('a-1');
  await expect.poll(names, PATIENT).toEqual(['Fiction']);
});
