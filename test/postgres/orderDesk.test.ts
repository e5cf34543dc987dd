import { fork } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, expect, test } from 'vitest';
import { Clerk, Coupon, models, Order, orderHooks, Product } from '../fixtures/depot/models.js';
import { HttpClient } from '../support/HttpClient.js';
import { PASSWORD, startServer } from '../support/startServer.js';

const app = await startServer({ models, hooks: [orderHooks] });
const { system } = app;
const script = new URL('../fixtures/depot/serverProcess.ts', import.meta.url);
const processes = [0, 1].map(() => fork(script, [app.database], { execArgv: ['--import=tsx'] }));
const exits = processes.map((child) => once(child, 'exit'));
afterAll(async () => {
  for (const child of processes) child.kill();
  await Promise.all(exits);
  await app.close();
});
const urls: string[] = await Promise.all(
  processes.map(async (child, at) => {
    const ended = exits[at].then(() => [{}]);
    const [{ url }] = await Promise.race([once(child, 'message'), ended]);
    if (!url) throw new Error('A server process has ended before it listened.');
    return url;
  }),
);
await system.create(Clerk, [{ email: 'clerk@example.com', password: PASSWORD, groups: ['Clerk'] }]);
const { cookies } = await app.signIn('clerk@example.com');
const clients = Array.from({ length: 20 }, (_, at) => {
  const client = new HttpClient(urls[at % 2]);
  for (const [name, value] of cookies) client.cookies.set(name, value);
  return client;
});

const CREATE = 'mutation ($row: OrderInput) { createOrder(orders: [$row]) { id } }';
const upTo = (count: number) => Array.from({ length: count }, (_, at) => at + 1);

/** How many answers were a success, and how many each kind of refusal. */
function tally(answers: Awaited<ReturnType<HttpClient['graphql']>>[]) {
  const counts: Record<string, number> = {};
  for (const { errors: [error] = [] } of answers) {
    const kind = error ? (Object.keys(error.extensions.fields ?? {})[0] ?? error.message) : 'done';
    counts[kind] = (counts[kind] ?? 0) + 1;
  }
  return counts;
}

test('20 clients on two processes number their orders without a gap, and ship exactly what is in stock', async () => {
  const products = await system.create(Product, [{ stock: 305 }, { stock: 1000 }]);
  const lines = products.map(({ id }) => ({ productId: id, quantity: 10 }));
  const created = await Promise.all(
    clients.map(async (client, at) => {
      const order = (values: object) => client.graphql(CREATE, { row: { customer: 'Acme', ...values } });
      return [
        await order({ reference: `own ${at}`, lines: at % 2 ? lines : lines.toReversed() }),
        // Both of these fail after they have taken a number, the first for all clients but one.
        await order({ reference: 'shared', lines }),
        await order({ lines: [{ productId: crypto.randomUUID() }] }),
        await order({ lines }),
      ];
    }),
  );
  expect(tally(created.flat())).toEqual({ done: 41, reference: 19, 'lines.productId': 20 });
  const orders = await system.get(Order, { orderBy: [{ path: 'number' }] });
  expect(orders.map(({ number }) => number)).toEqual(upTo(41));

  // Each order is shipped by two clients at once, one at each process.
  const shipped = await Promise.all(
    clients.map(async (client, at) => {
      const answers = [];
      for (const { id } of orders.filter((_, place) => place % 10 === at >> 1))
        answers.push(await client.graphql(`mutation { shipOrder(ids: ["${id}"]) { id } }`));
      return answers;
    }),
  );
  const { done, 'Not enough in stock.': short, ...others } = tally(shipped.flat());
  expect([done, short, Object.values(others)]).toEqual([30, 22, [30]]);
  expect(await system.get(Product, { orderBy: [{ path: 'stock' }] })).toMatchObject([
    { stock: 5 },
    { stock: 700 },
  ]);
  const sent = await system.get(Order, { where: { status: 'SHIPPED' }, orderBy: [{ path: 'shipment' }] });
  expect(sent.map(({ shipment }) => shipment)).toEqual(upTo(30));
});

test.each([['Acme'], [null]])(
  'of 20 simultaneous duplicates for the customer %s, one is stored',
  async (customer) => {
    const create = 'mutation ($row: CouponInput) { createCoupon(coupons: [$row]) { id } }';
    const code = `for ${customer}`;
    const answers = await Promise.all(
      clients.map((client) => client.graphql(create, { row: { customer, code } })),
    );
    expect(tally(answers)).toEqual({ done: 1, code: 19 });
    expect(await system.count(Coupon, { where: { code } })).toBe(1);
  },
);
