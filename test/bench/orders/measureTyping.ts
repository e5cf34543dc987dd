import assert from 'node:assert/strict';
import { launchBrowser } from '../../support/launchBrowser.js';
import { watchRenders } from '../../support/recordRenders.js';
import { taskClock } from '../browser/measureAdmin.js';
import { figure, printTable } from '../figures.js';
import { ACCOUNT } from '../models.js';
import { MOST_LINES, ORDERS } from './fillOrders.js';

const ROW = MOST_LINES / 2;
const KEYS = ['1', '2', 'Backspace', '3', 'Backspace', '4', 'Backspace', 'Backspace'];

/** What a keystroke in one line of a long order costs, and which parts of the page it renders. */
export async function measureTyping(url: string): Promise<void> {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, locale: 'en-US' });
    await page.request.post(`${url}/api/authorization/login`, { data: ACCOUNT });
    await page.addInitScript(`(${watchRenders.toString()})(globalThis.rendered = [])`);
    const settled = await taskClock(page);
    await page.goto(`${url}/Order/${ORDERS}/edit`);
    await page.getByRole('textbox', { name: `Quantity, row ${MOST_LINES}`, exact: true }).waitFor();
    const input = page.getByRole('textbox', { name: `Quantity, row ${ROW}`, exact: true });
    const total = page.getByRole('group', { name: 'Total', exact: true });
    await input.click();
    // The first key also makes the form dirty, and is left out.
    await page.keyboard.press('End');
    await page.keyboard.press('0');
    const totalBefore = await total.textContent();
    const before = await settled();
    await page.evaluate(() => void (globalThis.rendered.length = 0));
    for (const key of KEYS) await page.keyboard.press(key, { delay: 50 });
    const time = (await settled()) - before;
    const names: string[] = await page.evaluate(() =>
      globalThis.rendered.map((props) => {
        const owner = props?.model?.orderId ? `line ${props.model.id}` : 'order';
        return props?.model ? `${owner}: ${props.modelProperty ?? props.name}` : 'part of an input';
      }),
    );
    await page.keyboard.press('5');
    assert.notEqual(await total.textContent(), totalBefore, 'The total does not follow the typing.');
    const parts = [...new Set(names)].filter((name) => name.includes(':'));
    printTable(
      `A keystroke in a quantity of an order with ${MOST_LINES} lines, mean of ${KEYS.length}`,
      ['ms', 'components rendered', 'fields rendered'],
      [[figure(time / KEYS.length), figure(names.length / KEYS.length), parts.join(', ')]],
    );
  } finally {
    await browser.close();
  }
}
