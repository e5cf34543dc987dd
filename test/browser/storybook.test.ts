import type { Page } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { findViolations, launchBrowser, openPage } from '../support/browser.js';
import { openStorybook } from '../support/openStorybook.js';

const [browser, storybook] = await Promise.all([launchBrowser(), openStorybook()]);
afterAll(() => Promise.all([browser.close(), storybook.close()]));

const titles = [...new Set(storybook.entries.map(({ title }) => title))];
/** The add-on's own run of axe would collide with the test's. */
const frame = (query: string) =>
  `${storybook.url}/iframe.html?globals=theme:system;a11y.manual:!true&${query}`;

/** Shows a story without loading the page again, and gives how its rendering and its `play` function went. */
async function show(page: Page, storyId: string): Promise<string> {
  await page.waitForFunction(() => '__STORYBOOK_PREVIEW__' in window);
  return page.evaluate(async (id) => {
    await window.__STORYBOOK_PREVIEW__.ready();
    const channel = window.__STORYBOOK_ADDONS_CHANNEL__;
    return new Promise<string>((resolve) => {
      channel.on('storyFinished', (event) => event.storyId === id && resolve(event.status));
      for (const failure of [
        'playFunctionThrewException',
        'storyThrewException',
        'storyErrored',
        'storyMissing',
      ])
        channel.on(failure, (error) =>
          resolve(`${failure}: ${String(error.message ?? error).slice(0, 200)}`),
        );
      channel.emit('setCurrentStory', { storyId: id, viewMode: 'story' });
    });
  }, storyId);
}

test.for(titles)(
  'each story of %s shows what it says, with no violation in either theme, and has docs',
  { timeout: 300_000 },
  async (title) => {
    const own = storybook.entries.filter((entry) => entry.title === title);
    const page = await openPage(browser, frame(''));
    const foreign: string[] = [];
    page.on('request', (request) => {
      const url = request.url();
      if (url.includes('/api/') || (url.startsWith('http') && !url.startsWith(storybook.url)))
        foreign.push(url);
    });

    for (const { id, name } of own.filter(({ type }) => type === 'story')) {
      expect.soft(await show(page, id), id).toBe('success');
      await page.locator('#storybook-root .ea-root > *').first().waitFor({ state: 'attached' });
      if (name !== 'Loading') await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'));
      expect.soft(await findViolations(page), id).toEqual([]);
    }

    const docs = own.find(({ type }) => type === 'docs');
    await page.evaluate(
      (storyId) => window.__STORYBOOK_ADDONS_CHANNEL__.emit('setCurrentStory', { storyId, viewMode: 'docs' }),
      docs?.id,
    );
    const content = page.locator('#storybook-docs');
    await content.locator('.docblock-argstable :is(input, select, textarea, button)').first().waitFor();
    await content.locator('.ea-root').first().waitFor({ state: 'attached' });
    // The example in the component's doc comment.
    await content
      .locator('pre', { hasText: `<${title.split('/')[1]} ` })
      .first()
      .waitFor();
    await content.getByText('Show code').first().click();
    await content
      .locator('.sbdocs-preview pre', { hasText: `<${title.split('/')[1]}` })
      .first()
      .waitFor();
    expect(foreign).toEqual([]);
  },
);

test('the toolbar switches the user, the theme and the locale', async () => {
  const page = await openPage(
    browser,
    `${storybook.url}/?path=/story/screens-entitylist--projects&globals=a11y.manual:!true`,
  );
  const story = page.frameLocator('#storybook-preview-iframe');
  const choose = async (menu: string, item: string) => {
    await page.getByRole('button', { name: new RegExp(`^${menu}`) }).click();
    await page.getByRole('option', { name: item, exact: true }).click();
  };
  await story.getByText('1–10 of 48').waitFor();
  await choose('User', 'Employee');
  await story.getByText('1–10 of 12').waitFor();
  expect(await story.getByRole('columnheader', { name: 'Budget' }).count()).toBe(0);
  await choose('Theme', 'Dark');
  await story.locator('.ea-root[data-theme=dark]').waitFor({ state: 'attached' });
  await choose('Locale', 'Deutsch');
  await story.getByText('1–10 von 12').waitFor();
});

test('the server in the page stores an edit with a file, and records it in the history', async () => {
  const page = await openPage(browser, frame('id=screens-entityadmin--edit'));
  await page.getByRole('textbox', { name: /^Team size/ }).fill('17');
  await page
    .getByLabel(/^Brief/)
    .setInputFiles({ name: 'scope.txt', mimeType: 'text/plain', buffer: Buffer.from('Scope') });
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await page.getByText('by Alex Morgan').waitFor();
  await page.getByText('scope.txt').first().waitFor();
  expect(await page.getByText('17', { exact: true }).count()).toBeGreaterThan(0);
});

test('a list in the page follows a change that was made beside it', async () => {
  const page = await openPage(browser, frame('id=screens-entitylist--docs&viewMode=docs'));
  const [first, second] = [0, 1].map((at) => page.locator('.story-page').nth(at));
  await second.getByText('1–10 of 48').waitFor();
  await first.getByRole('button', { name: 'Actions for Search upgrade' }).click();
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await first.getByText('1–10 of 47').waitFor();
  await expect.poll(() => second.innerText(), { timeout: 45_000 }).toMatch(/of 47|Show changes/);
});
