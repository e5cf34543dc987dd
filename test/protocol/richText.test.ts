import { createDataSource, CRUD, Validators } from 'entity-admin';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { searchFilter } from '../../src/model/search.js';
import { compareField } from '../../src/query/comparison.js';
import { evaluate } from '../../src/query/evaluate.js';
import { toFilter } from '../../src/state/list/ListFilter.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { existingDatabase, SERIAL } from '../support/existingDatabase.js';
import { modelOf } from '../support/upgrades.js';

const body = CRUD({ name: 'Body', displayType: 'richtext' });
const Page = modelOf('Page', { body: [body] }, { key: 'integer' });
const Post = modelOf('Post', { body: [body] }, { key: 'integer', table: 'posts' });
const Memo = modelOf('Memo', { body: [body, Validators.Required()] });
const db = await existingDatabase(`create table posts (id ${SERIAL}, body varchar(2000))`, afterAll);
const app = await db.start([Page, Post, Memo]);
const source = createDataSource({ url: `${app.url}/api` });
const idsOf = async (entity, filter) =>
  (await source.list(entity, { filter, take: 500 })).rows.map(({ id }) => id);

const BODIES = [
  '<p>hello <b>world</b></p>',
  '<h2>R&amp;D</h2><p>Caf&eacute; <a title="a>b" href="https://example.com">menu</a>&nbsp;&#8364;5</p>',
  '<ul><li><p><strong>one</strong></p></li>\n<li>two &lt;b&gt;</li></ul><pre>a\nb</pre><script>hidden()</script>',
  '<hr>',
  '=1+1\nplain',
];
for (const model of [Page, Post])
  await app.system.create(model, [...BODIES.map((html) => ({ body: html })), {}]);

test.each([
  ['hello world', [1]],
  ['R&D', [2]],
  ['r&d cafe menu €5', [2]],
  ['one two <b>', [3]],
  ['strong', []],
  ['href', []],
  ['amp', []],
  ['hidden', []],
])('a search for "%s" looks at the words, in our table and in an existing one', async (text, ids) => {
  for (const entity of [Page, Post].map(describe))
    expect(await idsOf(entity, searchFilter([entity.field('body')], text))).toEqual(ids);
});

test('an export has the text, and importing it keeps the markup of all that was not changed', async () => {
  const entity = describe(Page);
  const csv = await (await source.bulk.export(entity, {})).text();
  for (const text of [',hello world,', '"R&D\nCafé menu €5"', '"one\ntwo <b>\na\nb"'])
    expect(csv).toContain(text);
  const records = await recordsOf(Page, csv.replace('hello world', '"<img src=x> & co\nbye"'));
  expect(await source.bulk.import(entity, { records, matchBy: ['id'] })).toMatchObject({
    updated: 1,
    unchanged: 5,
  });
  expect((await app.system.get(Page)).map((row) => row.body)).toEqual([
    '<p>&lt;img src=x&gt; &amp; co</p><p>bye</p>',
    ...BODIES.slice(1),
    null,
  ]);
});

test('markup without words is among the empty values', async () => {
  const entity = describe(Page);
  const filter = toFilter(entity.field('body'), { field: 'body', operator: 'empty', values: [] });
  expect(await idsOf(entity, filter)).toEqual([4, 6]);
});

test('markup without words does not meet Required', async () => {
  await expect(app.system.create(Memo, [{ body: '<p>&nbsp;<br></p>' }])).rejects.toMatchObject({
    problems: { body: [{ key: 'problem.required' }] },
  });
});

test('the database finds the same words as memory does, in any markup', async () => {
  const pieces = fc.constantFrom(
    ...`<p>|</P>|<br/>|<b>|</b>|<pre|<a href="x>y">|<i t='>'>|<!--|-->|<script>|</SCRIPT>|<style>|</style>|<?x|<|>|"|'|&|;|#|&amp;|&lt;|&nbsp;|&Eacute;|&bogus;|&#65;|&#xe9;|&#X1F600;|&#0;|&#55296;|&#9999999;|&#10;| |\n|\u00a0|a|B|é|ß|%|_|\\|😀`.split(
      '|',
    ),
  );
  const bodies = fc.sample(fc.array(pieces, { maxLength: 12, size: 'max' }), { seed: 13, numRuns: 120 });
  const entity = describe(Post);
  const field = entity.field('body');
  await app.system.create(
    Post,
    bodies.map((parts) => ({ body: parts.join('') })),
  );
  const { rows } = await source.list(entity, { take: 500 });
  const comparisons = ['equal', 'contains', 'startsWith', 'endsWith'] as const;
  for (const [at, row] of rows.entries()) {
    const words = field.format(row.body);
    const comparison = comparisons[at % 2 ? 0 : (at / 2) % 4];
    const filter = compareField({
      entity,
      field,
      comparison,
      values: [words],
      ignoreCase: comparison === 'equal' || at % 3 > 0,
      ignoreAccents: at % 3 === 1,
    });
    const expected = rows.filter((each) => evaluate(filter, each, entity)).map(({ id }) => id);
    expect(expected.includes(row.id)).toBe(row.body !== null);
    expect(await idsOf(entity, filter), `${comparison} ${JSON.stringify(row.body)}`).toEqual(expected);
  }
});
