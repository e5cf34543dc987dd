import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import type { Browser, Locator, Page } from 'playwright-core';
import { REGIONS } from '../fillDatabase.js';
import { ACCOUNT, SURVEY_FIELDS } from '../models.js';

export interface Admin {
  url: string;
  listPath: string;
  formPath: string;
}

const PAGE_SIZE = 100;
const VIEWPORT = { width: 1360, height: 900 };
const TICKS = 5;
const TYPED = 'the quick brown fox';

/** Gives a function for the main thread's task time so far, in milliseconds, which waits until the page has gone quiet. */
export async function taskClock(page: Page): Promise<(quietMs?: number) => Promise<number>> {
  const session = await page.context().newCDPSession(page);
  // The thread's own clock leaves out the time in which other processes had the core.
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const read = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!
      .value * 1000;
  return async (quietMs = 300) => {
    for (let last = await read(); ;) {
      await sleep(quietMs);
      const now = await read();
      if (now - last < 1) return now;
      last = now;
    }
  };
}

/** Waits without polling, which would count as the page's work, until a page of sales shows with its references. */
function untilListShows(page: Page, number: number): Promise<void> {
  const title = `delivery ${(number - 1) * PAGE_SIZE * REGIONS + 1}`;
  return page.evaluate(
    ([first, size]) =>
      new Promise<void>((resolve) => {
        const observer = new MutationObserver(() => {
          const rows = document.querySelectorAll('tbody tr');
          const isNamed = rows.length === size && /Customer \d+Seller \d+/.test(rows[size - 1].textContent);
          if (!isNamed || !new RegExp(`${first}(?!\\d)`).test(rows[0].textContent)) return;
          observer.disconnect();
          resolve();
        });
        observer.observe(document, {
          subtree: true,
          childList: true,
          characterData: true,
          attributeFilter: ['data-watched'],
        });
        // A page that has no element yet is looked at when it gets one.
        document.documentElement?.setAttribute('data-watched', first);
      }),
    [title, PAGE_SIZE] as const,
  );
}

/** Puts the pointer on a control, so that the click itself needs no script in the page. */
async function aim(page: Page, control: Locator): Promise<() => Promise<void>> {
  await control.hover();
  return async () => {
    await page.mouse.down();
    await page.mouse.up();
  };
}

async function measureList(page: Page, { url, listPath }: Admin) {
  const scripts: Promise<Buffer>[] = [];
  let requests = 0;
  page.on('response', (response) => {
    if (response.url().endsWith('.js')) scripts.push(response.body());
    if (response.url().endsWith('/api/graphql')) requests++;
  });
  const settled = await taskClock(page);
  await page.goto(url + listPath, { waitUntil: 'commit' });
  await untilListShows(page, 1);
  const coldLoad = await settled();
  const kilobytes =
    (await Promise.all(scripts)).reduce((sum, script) => sum + gzipSync(script).length, 0) / 1000;

  const turn = await aim(page, page.getByRole('button', { name: /next page/i }));
  const beforeTurn = await settled();
  requests = 0;
  await turn();
  await untilListShows(page, 2);
  const nextPage = (await settled()) - beforeTurn;

  let ticking = 0;
  // The first tick also brings up the bulk toolbar, and is left out.
  for (let row = 0; row <= TICKS; row++) {
    const tick = await aim(page, page.locator('tbody input[type=checkbox]').nth(row + 2));
    const before = await settled();
    await tick();
    if (row > 0) ticking += (await settled()) - before;
  }
  assert.equal(await page.locator('tbody input:checked').count(), TICKS + 1);
  return { kilobytes, coldLoad, nextPage, tick: ticking / TICKS, requests };
}

async function measureKeystroke(page: Page, address: string): Promise<number> {
  await page.goto(address);
  const settled = await taskClock(page);
  const input = page.getByLabel(/^Answer ?3\b/);
  await input.click();
  // The first key also makes the form dirty, and is left out.
  await page.keyboard.type(' ');
  const before = await settled();
  await page.keyboard.type(TYPED, { delay: 50 });
  const time = (await settled()) - before;
  assert.equal(await input.inputValue(), `Yes ${TYPED}`);
  return time / TYPED.length;
}

/** What Chromium itself spends on a keystroke in such a form, with no script and no styles. */
export async function measurePlainForm(browser: Browser): Promise<number> {
  const fields = SURVEY_FIELDS.map(
    (name, at) => `<p><label>Answer ${at + 1} <input name="${name}" value="Yes"></label>`,
  );
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.route('**', (route) =>
    route.fulfill({ contentType: 'text/html', body: `<!doctype html><form>${fields.join('')}</form>` }),
  );
  return measureKeystroke(page, 'http://127.0.0.1/').finally(() => page.close());
}

/** One visit with an empty cache, signed in beforehand. */
export async function measureAdmin(browser: Browser, admin: Admin) {
  const context = await browser.newContext({ viewport: VIEWPORT });
  try {
    await context.request.post(`${admin.url}/api/authorization/login`, { data: ACCOUNT });
    const listPage = await context.newPage();
    const list = await measureList(listPage, admin);
    await listPage.close();
    return {
      ...list,
      keystroke: await measureKeystroke(await context.newPage(), admin.url + admin.formPath),
    };
  } finally {
    await context.close();
  }
}
