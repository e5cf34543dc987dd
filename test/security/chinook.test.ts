import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  chinookAccounts,
  Customer,
  Employee,
  Invoice,
  lacksChinook,
  loadChinook,
  models,
} from '../fixtures/chinook/index.js';
import type { HttpClient } from '../support/HttpClient.js';
import { startServer, type TestServer } from '../support/startServer.js';
import { subscribe } from './cast/subscribe.js';

/** The distinct ids at any depth of an answer. */
const idsIn = (answer: unknown) => new Set(JSON.stringify(answer).match(/"id":\d+/g)).size;
/** The sum of the numbers at any depth of an answer. */
const totalOf = (answer: unknown) =>
  (JSON.stringify(answer).match(/\d+/g) ?? []).reduce((sum, digits) => sum + Number(digits), 0);

describe.skipIf(lacksChinook("a support rep's view of Chinook"))('support rep 3', () => {
  let app: TestServer;
  let rep: HttpClient;
  const service = async () => app.server.as((await app.system.get(Employee, { where: { id: 3 } }))[0]);

  beforeAll(async () => {
    app = await startServer({ models, audit: false });
    await loadChinook(app.system);
    rep = await app.signIn(chinookAccounts.rep.email);
    return app.close;
  });

  describe.each([
    {
      Name: 'Customer',
      name: 'customer',
      model: Customer as never,
      own: 21,
      field: 'fax',
      within: (part: string) => `{ employees { ${part} } }`,
    },
    {
      Name: 'Invoice',
      name: 'invoice',
      model: Invoice as never,
      own: 146,
      field: 'billingState',
      within: (part: string) => `{ employees { customers { ${part} } } }`,
    },
  ])('gets $own $name rows', ({ Name, name, model, own, field, within }) => {
    const ids = async (query: string) => idsIn(await rep.data(query));
    const total = async (query: string) => totalOf(await rep.data(query));
    const everyId = async () => (await app.system.get<Invoice>(model)).map(({ id }) => id);
    /** Asks about every row, 50 at a time, and adds up how many of them are reached. */
    async function howMany(reached: (ids: number[]) => Promise<unknown[]>) {
      const left = await everyId();
      let count = 0;
      while (left.length > 0) count += (await reached(left.splice(0, 50))).filter(Boolean).length;
      return count;
    }
    const oneByOne = (fieldOf: (id: number) => string) =>
      howMany(async (keys) =>
        Object.values(
          (await rep.graphql(`{ ${keys.map((id) => `a${id}: ${fieldOf(id)} { id }`).join(' ')} }`)).data,
        ),
      );
    const isFound = async (id: number) => (await rep.rest('GET', `/api/entity/${Name}/${id}`)).status === 200;

    async function hear(query: string, count: (events: unknown[]) => number) {
      const subscription = subscribe(rep, `subscription { ${query} }`);
      const touch = (keys: number[]) =>
        app.system.update<Invoice>(
          model,
          keys.map((id) => ({ id, [field]: crypto.randomUUID() })),
        );
      const [first] = await (await service()).get<Invoice>(model);
      await subscription.begun(() => touch([first!.id]));
      await touch(await everyId());
      const [mark] = await app.system.create<Invoice>(model, [{ ...first, id: 9999 }]);
      await subscription.hears('9999');
      await app.system.delete(model, [mark!.id]);
      return count(subscription.events) - 1;
    }

    test.each<[string, () => Promise<number>]>([
      ['a list', () => ids(`{ ${name}s { id } }`)],
      [
        'a conditional list',
        async () => ids(`{ ${name}sConditional(ids: ${JSON.stringify(await everyId())}) { id } }`),
      ],
      ['a count', () => total(`{ count${Name}s { number } }`)],
      ['a connection', () => ids(`{ ${name}sConnection { edges { node { id } } } }`)],
      ["a connection's total", () => total(`{ ${name}sConnection(first: 1) { totalCount } }`)],
      ['single rows', () => oneByOne((id) => `${name}(id: ${id})`)],
      ['a navigation', () => ids(within(`${name}s { id }`))],
      ["a navigation's totals", () => total(within(`${name}sConnection { totalCount }`))],
      [
        'a navigation from below',
        () =>
          ids(
            name === 'invoice' ? '{ invoiceLines { invoice { id } } }' : '{ invoices { customer { id } } }',
          ),
      ],
      [
        'a filter that asks for every rep',
        () =>
          ids(
            `{ ${name}s(where: [{ path: "${name === 'invoice' ? 'customer.' : ''}supportRep.id", comparison: in, value: ["3", "4", "5"] }]) { id } }`,
          ),
      ],
      [
        'has',
        () => ids(`{ ${name}s(has: [[{ path: "${name === 'invoice' ? 'lines' : 'invoices'}" }]]) { id } }`),
      ],
      [
        'a REST list',
        async () => (await rep.rest('GET', `/api/entity/${Name}?pageSize=1000`)).body.data.length,
      ],
      ['a REST count', async () => (await rep.rest('GET', `/api/entity/${Name}`)).body.count],
      ['REST rows', () => howMany((keys) => Promise.all(keys.map(isFound)))],
      [
        'an export',
        async () =>
          Papa.parse((await rep.rest('GET', `/api/entity/${Name}/export`)).body, {
            header: true,
            skipEmptyLines: true,
          }).data.length,
      ],
      ['history', () => oneByOne((id) => `_history(entity: "${Name}", id: ${id})`)],
      [
        'a bearer token',
        async () => idsIn(await (await app.bearer(chinookAccounts.rep.email)).data(`{ ${name}s { id } }`)),
      ],
      ['the service', async () => (await (await service()).get(model)).length],
      ['an aggregate', async () => (await (await service()).aggregate(model, {}))[0]!.count],
      ['a subscription', () => hear(`${name}Changed { id }`, idsIn)],
      [
        '_changes',
        () =>
          hear(
            `_changes(entity: "${Name}") { changed }`,
            (events) => new Set(JSON.stringify(events).match(/\d+/g)).size,
          ),
      ],
    ])('by %s', async (_, count) => {
      expect(await count()).toBe(own);
    });
  });

  test("learns nothing of other reps' customers from a filter on employees", async () => {
    const query =
      '{ employees(where: [{ path: "customers.count", comparison: greaterThan, value: ["0"] }]) { id } }';
    expect(await rep.data(query)).toEqual({ employees: [{ id: 3 }] });
  });
});
