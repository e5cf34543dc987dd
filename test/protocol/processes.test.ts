import { createServer } from 'entity-admin/server';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { BankProcess, openBank } from '../fixtures/bank/BankProcess.js';
import { models, Posting } from '../fixtures/bank/models.js';
import { createDatabase, type TestDatabase } from '../support/createDatabase.js';

const [first, second] = [new BankProcess(), new BankProcess()];
const databases: TestDatabase[] = [];
afterAll(async () => {
  await Promise.all([first.kill(), second.kill()]);
  for (const database of databases) await database.drop();
});
await Promise.all([first.loaded, second.loaded]);

async function newDatabase(): Promise<string> {
  const database = await createDatabase();
  databases.push(database);
  return database.url;
}

const startBoth = (database: string, isNextRelease = false) =>
  Promise.all([first, second].map((process) => process.start({ database, isNextRelease })));

/** One session, used at both processes. */
async function share() {
  const database = await newDatabase();
  await openBank(database);
  await startBoth(database);
  const here = await first.signIn();
  return { database, here, there: second.adopt(here) };
}

const OPEN_ACCOUNT = 'mutation { createAccount(accounts: [{ balance: 0 }]) { id } }';

test('processes that start at the same moment on a new database all come up', async () => {
  for (let round = 0; round < 5; round++) {
    await startBoth(await newDatabase());
    for (const { url } of [first, second])
      expect((await fetch(`${url}/api/graphql?query={accounts{id}}`)).status).toBe(200);
  }
});

test('processes that start at the same moment run a migration once', async () => {
  const { database, here } = await share();
  await here.data(OPEN_ACCOUNT);
  await startBoth(database, true);
  for (const process of [first, second])
    expect(await process.adopt(here).data('{ accounts { balance currency } }')).toEqual({
      accounts: [{ balance: 1, currency: 'EUR' }],
    });
});

test('a session counts at every process, until it is ended at any', async () => {
  const { here, there } = await share();
  await there.data(OPEN_ACCOUNT);
  expect((await here.data('{ accounts { id } }')).accounts).toHaveLength(1);
  await there.rest('POST', '/api/authorization/logout');
  expect((await here.rest('GET', '/api/account/me')).status).toBe(401);
});

test('a file that one process took is served by the other', async () => {
  const { here, there } = await share();
  const id = crypto.randomUUID();
  const content = crypto.getRandomValues(new Uint8Array(50_000));
  const body = new FormData();
  body.set('query', 'mutation ($rows: [AccountInput]) { createAccount(accounts: $rows) { statement } }');
  body.set('variables', JSON.stringify({ rows: [{ statement: id }] }));
  body.set(id, new File([content], 'march.pdf'));
  const answer = await here.fetch('/api/graphql', { method: 'POST', body });
  expect(await answer.json()).toEqual({ data: { createAccount: [{ statement: id }] } });
  expect(Buffer.from(await (await there.fetch(`/api/files/${id}`)).arrayBuffer()).equals(content)).toBe(true);
});

test('20 writers racing on one row by its version, across two processes, lose no update', async () => {
  const { here, there } = await share();
  const [{ id }] = (await here.data(OPEN_ACCOUNT)).createAccount;
  const read = async (client) => (await client.data('{ accounts { balance _version } }')).accounts[0];
  const initial = await read(here);
  let conflicts = 0;
  async function deposit(client, seen) {
    const row = { id, balance: seen.balance + 1, _version: seen._version };
    const code = await client.errorCode(
      'mutation ($row: AccountInput) { updateAccount(accounts: [$row]) { id } }',
      { row },
    );
    if (code === undefined) return;
    expect(code).toBe('CONFLICT');
    conflicts++;
    await deposit(client, await read(client));
  }
  await Promise.all(Array.from({ length: 20 }, (_, writer) => deposit(writer % 2 ? here : there, initial)));
  expect(await read(there)).toEqual({ balance: 20, _version: initial._version + 20 });
  expect(conflicts).toBeGreaterThanOrEqual(19);
  const { _history } = await here.data(
    'query ($id: ID!) { _history(entity: "Account", id: $id, take: 100) { changes { to } } }',
    { id },
  );
  expect(_history.map(({ changes }) => changes[0].to)).toEqual(
    Array.from({ length: 21 }, (_, at) => 20 - at),
  );
});

test('after SIGKILL in the middle of writes, each acknowledged batch is there and none is half done', async () => {
  // More rows than one INSERT takes, so that only the transaction holds a batch together.
  const SIZE = 1100;
  const database = await newDatabase();
  await openBank(database);
  const acknowledged: string[] = [];
  for (const round of [1, 2]) {
    const victim = new BankProcess();
    onTestFinished(() => victim.kill());
    await victim.start({ database });
    const client = await victim.signIn();
    const enough = acknowledged.length + 2;
    let isKilled = false;
    async function write(): Promise<void> {
      const batch = crypto.randomUUID();
      const rows = Array.from({ length: SIZE }, () => ({ batch }));
      const answer = await client
        .graphql('mutation ($rows: [PostingInput]) { createPosting(postings: $rows) { id } }', { rows })
        .catch(() => undefined);
      if (!answer && isKilled) return;
      expect(answer?.data.createPosting).toHaveLength(SIZE);
      if (acknowledged.push(batch) === enough) {
        // An answer leaves between two transactions, so the blow is put off to land inside one.
        setTimeout(() => {
          isKilled = true;
          void victim.kill();
        }, round * 20);
      }
      return write();
    }
    await Promise.all([write(), write(), write(), write()]);
  }

  const server = await createServer({ models, database });
  onTestFinished(server.close);
  const batches = await server.system.aggregate(Posting, { groupBy: ['batch'] });
  expect(batches.map(({ group }) => group.batch)).toEqual(expect.arrayContaining(acknowledged));
  expect(batches.filter(({ count }) => count !== SIZE)).toEqual([]);
  expect(await server.system.create(Posting, [{ batch: 'afterwards' }])).toHaveLength(1);
});
