import { createServer } from 'entity-admin/server';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, afterEach, expect } from 'vitest';
import { models } from '../../fixtures/archive/models.js';
import { createDatabase } from '../../support/createDatabase.js';
import { HttpClient } from '../../support/HttpClient.js';

export const MB = 1_000_000;

export const times = <T>(count: number, make: (at: number) => T) =>
  Array.from({ length: count }, (_, at) => make(at));

/** A server process with a heap of 512 MB, which has to outlive each test. `system` writes from this process. */
export async function startCapped(limits = {}) {
  const database = await createDatabase();
  const own = await createServer({ models, database: database.url, audit: false });
  const child = fork(
    new URL('../../fixtures/archive/serverProcess.ts', import.meta.url),
    [JSON.stringify({ database: database.url, limits })],
    {
      execArgv: ['--import=tsx', '--max-old-space-size=512', '--expose-gc'],
    },
  );
  const exited = once(child, 'exit');
  const answer = async () => {
    const ended = exited.then(() => Promise.reject(new Error('The server process ended.')));
    return (await Promise.race([once(child, 'message'), ended]))[0];
  };
  const visitor = new HttpClient(await answer());
  afterEach(async () => {
    expect(await visitor.data('{ __typename }')).toEqual({ __typename: 'Query' });
  });
  afterAll(async () => {
    child.kill();
    await exited;
    await own.close();
    await database.drop();
  });
  return {
    system: own.system,
    visitor,
    /** The bytes that the server holds, on the heap and beside it. */
    memory: (): Promise<number> => (child.send('memory'), answer()),
    /** The last line of an import's answer. The records are JSON text. */
    async import(entity: string, records: string, options = '') {
      const response = await visitor.fetch(`/api/entity/${entity}/import`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: `{${options}"records":[${records}]}`,
      });
      return JSON.parse((await response.text()).trim().split('\n').at(-1)!);
    },
  };
}

export const REFUSED = { errors: [{ extensions: { code: 'LIMIT_EXCEEDED' } }] };
