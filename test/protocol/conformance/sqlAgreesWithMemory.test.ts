import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { describe as describeModel } from '../../../src/model/EntityInfo.js';
import { evaluate } from '../../../src/query/evaluate.js';
import { parseWire } from '../../../src/query/parseWire.js';
import { compareText } from '../../../src/query/text.js';
import { Specimen } from '../../fixtures/Specimen.js';
import { DEFAULT_LIMITS } from '../../server/limits.js';
import { alphabetKey } from '../../server/db/alphabetKey.js';
import { startServer } from '../../support/startServer.js';
import { VALUES, wireFilters, wireOrder } from './wireArbitraries.js';

const SEED = 20_210_314;
const COUNT = 60;
const entity = describeModel(Specimen);

const columns = { ...VALUES, parentId: fc.integer({ min: 1, max: COUNT / 2 }) };
const sometimesNull = Object.entries(columns).map(([name, value]) => [name, fc.option(value, { freq: 6 })]);
const inputs = fc
  .sample(fc.record(Object.fromEntries(sometimesNull)), { seed: SEED, numRuns: COUNT, unbiased: true })
  .map((values, at) => ({ ...values, id: at + 1 }));

// Made from the inputs and not read back, so that nothing on this side has been through SQL.
const rows = inputs.map((row) => ({ ...row, datetime: row.datetime && new Date(row.datetime) }));
for (const row of rows) {
  row.parent = rows.find(({ id }) => id === row.parentId) ?? null;
  row.children = rows.filter(({ parentId }) => parentId === row.id);
}

const app = await startServer({ models: [Specimen] });
afterAll(() => app.close());
await app.system.create(Specimen, inputs);

function sortValue(row, [name, next, ...rest]) {
  const value = row[name];
  if (value === null || next === undefined) return value;
  if (name === 'parent') return sortValue(value, [next, ...rest]);
  const [year, month, day] = new Date(value).toISOString().split(/[-T]/).map(Number);
  return { year, month, day }[next];
}

/** Nulls come first, and text sorts by code point without the case of ASCII letters. */
function compareValues(name, a, b, displayOrder) {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  const lower = displayOrder
    ? alphabetKey
    : (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const keys = Object.keys(entity.field('enum').options);
  if (name === 'enum' && displayOrder) return keys.indexOf(a) - keys.indexOf(b);
  if (name === 'string' || name === 'text') return compareText(lower(a), lower(b));
  return entity.findField(name)?.compare(a, b) ?? a - b;
}

const byOrder = (orderBy) => (a, b) =>
  orderBy
    .map(({ path, descending, displayOrder }) => {
      const steps = path.split('.');
      return (
        compareValues(steps.at(-1), sortValue(a, steps), sortValue(b, steps), displayOrder) *
        (descending ? -1 : 1)
      );
    })
    .find(Boolean) ?? a.id - b.id;

const ARGUMENTS = 'where: $where, conditions: $conditions, has: $has';
const QUERY = `query ($where: [WhereExpressionGraph], $conditions: [[WhereExpressionGraph]], $has: [[HasConditionType]], $orderBy: [OrderByGraph]) {
  specimens(${ARGUMENTS}, orderBy: $orderBy) { id }
  countSpecimens(${ARGUMENTS}) { number }
  parents: specimens(take: 4) { children(${ARGUMENTS}, orderBy: $orderBy, take: 2) { id } }
}`;

test('SQL gives the rows, count and order that evaluating a filter in memory gives', async () => {
  const numRuns = 600;
  let telling = 0;
  const agrees = fc.asyncProperty(wireFilters, wireOrder, async (filters, orderBy) => {
    const filter = parseWire(entity, filters, DEFAULT_LIMITS);
    const expected = rows.filter((row) => evaluate(filter, row, entity)).sort(byOrder(orderBy));
    const idsOf = (list) => list.map(({ id }) => ({ id }));
    expect(await app.server.execute(QUERY, { variables: { ...filters, orderBy } })).toEqual({
      specimens: idsOf(expected),
      countSpecimens: { number: expected.length },
      parents: [1, 2, 3, 4].map((id) => ({
        children: idsOf(expected.filter(({ parentId }) => parentId === id).slice(0, 2)),
      })),
    });
    if (expected.length > 0 && expected.length < COUNT) telling++;
  });
  await fc.assert(agrees, { seed: SEED, numRuns });
  // Filters that match every row or none would agree whatever the SQL did.
  expect(telling).toBeGreaterThan(numRuns / 2);
});

test('a list of floats finds each of them, also one that is written like a 64-bit integer', async () => {
  const floats = [0.3, 2 ** 62 + 1024];
  expect(rows.map(({ float }) => float)).toEqual(expect.arrayContaining(floats));
  expect(await app.system.count(Specimen, { where: { float: { in: floats } } })).toBe(
    rows.filter(({ float }) => floats.includes(float)).length,
  );
});
