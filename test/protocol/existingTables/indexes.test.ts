import BetterSqlite from 'better-sqlite3';
import { attribute, belongsTo } from 'entity-admin/model';
import { recordSql, type SqlStatement } from 'entity-admin/testing';
import { afterAll, expect, test } from 'vitest';
import { isPostgres, runOnPostgres } from '../../support/createDatabase.js';
import { byDialect, existingDatabase } from '../../support/existingDatabase.js';
import { modelOf } from '../../support/upgrades.js';

const ROWS = 3000;
const UUID = `'00000000-0000-4000-8000-00000000' || (n + 1000)`;

/** A key's column, its kind, and the key of row `n` in SQL. */
const KEYS = [
  ['smallint', 'integer', 'n'],
  ['bigint', 'bigint', 'n'],
  ['varchar(20)', 'text', `'k' || n`],
  ['char(8)', 'text', `'k' || n`],
  [byDialect('citext', 'text collate nocase'), 'text', `'k' || n`],
  [byDialect('uuid', 'text'), 'uuid', byDialect(`(${UUID})::uuid`, UUID)],
  ['varchar(36)', 'uuid', UUID],
] as const;

const fill = (table: string, values: string) =>
  `insert into ${table} with recursive series (n) as (select 1 union all select n + 1 from series where n < ${ROWS})
   select ${values} from series;`;

const cases = KEYS.map(([column, key, value], at) => {
  const model = modelOf(
    `Keyed${at}`,
    { name: [], parentId: [belongsTo(() => model, { column: 'parent' })] },
    { table: `keyed_${at}`, key },
  );
  const script = `create table keyed_${at} (id ${column} not null primary key, parent ${column}, name text);
    create index keyed_${at}_parent on keyed_${at} (parent); ${fill(`keyed_${at}`, `${value}, ${value}, null`)}`;
  return { name: `${key} keys in ${column}`, model, script };
});
cases.push({
  name: 'a key of two fields',
  model: modelOf(
    'KeyedPair',
    { name: [], number: [attribute({ type: 'integer' })], code: [] },
    { table: 'keyed_pair', key: 'text', keyField: ['number', 'code'] },
  ),
  script: `create table keyed_pair (number smallint not null, code varchar(9) not null, name text, primary key (number, code));
    ${fill('keyed_pair', `n, 'k' || n, null`)}`,
});

const db = await existingDatabase(
  `${byDialect('create extension citext;', '')} ${cases.map(({ script }) => script).join('')} analyze`,
  afterAll,
);
const { system } = await db.start(cases.map(({ model }) => model));

/** The steps of a statement's plan that go through a whole table or index. `page` and `_given` are subqueries. */
async function scansOf({ text, parameters }: SqlStatement): Promise<string[]> {
  if (isPostgres) {
    const url = `${db.url}?options=${encodeURIComponent('-c search_path=entity_admin,public')}`;
    const [plan] = await runOnPostgres(url, `explain (format json) ${text}`, parameters);
    const scans = (node) => [
      ...(node['Relation Name']?.startsWith('keyed') &&
      /Scan/.test(node['Node Type']) &&
      !node['Index Cond'] &&
      !node['Recheck Cond']
        ? [node['Node Type']]
        : []),
      ...(node.Plans ?? []).flatMap(scans),
    ];
    return scans(plan['QUERY PLAN'][0].Plan);
  }
  const file = new BetterSqlite(db.url);
  try {
    // The server's own functions are unknown to this connection, and make no difference to a plan.
    for (;;) {
      try {
        const steps = file
          .prepare<unknown[], { detail: string }>(`explain query plan ${text}`)
          .all(parameters);
        return steps
          .map(({ detail }) => detail)
          .filter((step) =>
            /^SCAN (?!page|_given|.*(VIRTUAL TABLE|CONSTANT ROW|VALUES CLAUSE))|AUTOMATIC/.test(step),
          );
      } catch (error) {
        const [, name] = /no such function: (\w+)/.exec(String(error)) ?? [];
        if (!name) throw error;
        file.function(name, { varargs: true, deterministic: true }, () => null);
      }
    }
  } finally {
    file.close();
  }
}

test.each(cases)(
  'rows with $name are read, joined, changed and deleted through the index',
  async ({ model }) => {
    const ids = (await system.get(model, { take: 2 })).map(({ id }) => id);
    const include = model.name.startsWith('KeyedPair') ? [] : ['parent'];
    const statements = await recordSql(
      async () => {
        expect(await system.get(model, { where: { id: ids[0] }, include })).toHaveLength(1);
        expect(await system.get(model, { where: { id: { in: ids } } })).toHaveLength(2);
        await system.update(
          model,
          ids.map((id) => ({ id, name: 'changed' })),
        );
        await system.delete(model, ids);
      },
      { scrub: false },
    );
    const onTable = statements.filter(({ text }) => text.includes('keyed_'));
    expect(onTable.length).toBeGreaterThan(3);
    for (const statement of onTable)
      expect([statement.text, ...(await scansOf(statement))]).toEqual([statement.text]);
  },
);
