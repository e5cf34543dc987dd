import { recordSql } from 'entity-admin/testing';
import { EventEmitter, once } from 'node:events';
import { afterAll, expect, test } from 'vitest';
import { Company, models } from '../../fixtures/companies.js';
import { openFilters } from '../../support/openFilters.js';
import { startCompanies } from './startCompanies.js';

const progress = new EventEmitter();

const app = await startCompanies({
  // The rule for employees is asked for once the companies have been read.
  filters: { ...openFilters(models), Employee: () => progress.emit('employees') || true },
  schema: {
    typeDefs: 'extend type Query { countLater: Int }',
    resolvers: {
      Query: {
        async countLater(_root, _args, { service, signal }) {
          const aborted = once(signal, 'abort');
          progress.emit('waiting');
          await aborted;
          progress.emit('done', await service.count(Company).catch((error) => error));
        },
      },
    },
  },
});
afterAll(() => app.close());

test('a closed socket aborts the signal, and the service reads no more', async () => {
  const client = new AbortController();
  progress.once('waiting', () => client.abort());
  const done = once(progress, 'done');
  const statements = await recordSql(async ({ headers }) => {
    const request = app.visitor.fetch('/api/graphql?query={countLater}', { headers, signal: client.signal });
    await expect(request).rejects.toThrow('aborted');
    await done;
  });
  expect(await done).toMatchObject([{ message: expect.stringContaining('disconnected') }]);
  expect(statements).toEqual([]);
});

test('a query loads no further level once its client has gone', async () => {
  const address = `${app.url}/api/graphql?query={companies{employees{tasks{id}}}}`;
  const client = new AbortController();
  const run = () => recordSql(() => app.server.fetch(new Request(address, { signal: client.signal })));
  const whole = await run();
  progress.once('employees', () => client.abort());
  expect((await run()).length).toBeLessThan(whole.length);
});
