import assert from 'node:assert/strict';
import { figure, median, verdict } from '../figures.js';
import { CLIENTS, ROUNDS, SECONDS } from '../server/compareServers.js';
import { load, post, signedIn } from '../server/load.js';

const WARM_UP_SECONDS = 3;

/** A page as the list screen asks for it. */
const pageOf = (take: number, total: string, count: string, order = 'id') => ({
  query: `{
    rows: orders(orderBy: [{ path: "${order}" }], take: ${take}) {
      id status customerId created ${total} customer { id name } _version _can { update delete readOnlyFields hiddenFields }
    }
    ${count}
  }`,
});

const COUNT = 'total: countOrders { number }';

const PAGES = [
  ['25 rows and their count', 25, COUNT],
  ['100 rows and their count', 100, COUNT],
  ['25 rows alone', 25, ''],
] as const;

export const PAGE_HEADER = ['database', 'page', 'without totals', 'with totals', 'cost of the totals'];

/** Pages with and without their totals take turns. */
export async function comparePages(kind: string, url: string) {
  const target = await signedIn(url);
  // The first order has the lines 1 to 5: 2 × 63.11, 3 × 28.12, 4 × 90.13, 5 × 55.14 and 6 × 20.15.
  assert.equal(JSON.parse(await post(target, pageOf(1, 'total', ''))).data.rows[0].total, '967.70');
  const rows = [];
  for (const [name, take, count] of PAGES) {
    const rates: number[][] = [[], []];
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [side, total] of ['', 'total'].entries()) {
        const body = pageOf(take, total, count);
        const { perSecond, failures } = await load(
          target,
          () => body,
          CLIENTS,
          round > 0 ? SECONDS : WARM_UP_SECONDS,
        );
        if (failures.length > 0) throw failures[0];
        if (round > 0) rates[side].push(perSecond);
      }
    }
    const [plain, totalled] = rates.map(median);
    rows.push([kind, name, figure(plain), figure(totalled), verdict(plain / totalled, { atMost: 2 })]);
  }
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    await post(target, pageOf(25, 'total', COUNT, 'total'));
    times.push(performance.now() - start);
  }
  return { rows, sortedMs: median(times) };
}
