import BetterSqlite from 'better-sqlite3';
import { recordSql } from 'entity-admin/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { models, RELATION_QUERIES } from '../fixtures/workload.js';
import { countWork } from '../support/countWork.js';
import { createDatabase, isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { startServer } from '../support/startServer.js';

const ROWS = 2000;
const database = await createDatabase();
const app = await startServer({ models, database: database.url });
afterAll(() => app.close().then(() => database.drop()));

async function run(text: string) {
  if (isPostgres) await runOnPostgres(database.url, text);
  else new BetterSqlite(database.url).exec(text).close();
}

const fill = (table: string, columns = '', values = '') =>
  run(`delete from "${table}";
    with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${ROWS})
    insert into "${table}" (id, created, modified, _version ${columns})
    select n, '2020-01-01T00:00:00.000Z', '2020-01-01T00:00:00.000Z', 1 ${values} from numbers`);

async function workOf(query: string): Promise<number> {
  let work = 0;
  for (const statement of await recordSql(() => app.server.execute(query), { scrub: false }))
    work += await countWork(database.url, statement);
  return work;
}

describe.each([
  [
    'half of the rows have one parent, and there are no statistics',
    'case when n % 2 = 0 then 1 else n end',
    'select 1',
  ],
  ['the statistics say that all rows have one parent', '1', 'analyze'],
])('where %s', (_, parent, afterwards) => {
  beforeAll(async () => {
    await run('delete from "TaskTag"; delete from "Task"');
    await fill('Project');
    await fill('Tag');
    await fill('Task', ', title, note, size, "projectId"', `, 'Task ' || n, 'A note', 'SMALL', ${parent}`);
    await fill('TaskTag', ', "taskId", "tagId"', `, n, ${parent}`);
    await run(afterwards);
  });

  test.each(RELATION_QUERIES)('each row is handled a few times by %s', async (query) => {
    const work = await workOf(query);
    expect(work).toBeGreaterThan(0);
    // Quadratic work would be at least 500 times the rows.
    expect(work).toBeLessThan(50 * ROWS);
  });
});

test.each([false, true])(
  'a page of indexed text in display order reads few rows (descending: %s)',
  async (descending) => {
    const page = (path) =>
      `{ tasks(orderBy: { path: "${path}", descending: ${descending}, displayOrder: true }, take: 5) { id } }`;
    expect(await workOf(page('note'))).toBeGreaterThanOrEqual(ROWS);
    expect(await workOf(page('title'))).toBeLessThan(ROWS / 4);
  },
);

test('a count behind a reference is that of its own parent', async () => {
  await run(
    'update "Task" set "projectId" = case when id < 3 then 2 when id = 3 then 3 when id > 4 then 1 end',
  );
  const { sorted, two } = await app.server.execute(`{
    sorted: tasks(orderBy: { path: "project.tasks.count" }, take: 5) { id }
    two: tasks(where: { path: "project.tasks.count", value: "2" }) { id }
  }`);
  expect([sorted, two].map((rows) => rows.map(({ id }) => id))).toEqual([
    [4, 3, 1, 2, 5],
    [1, 2],
  ]);
});
