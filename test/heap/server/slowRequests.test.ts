import { expect, test } from 'vitest';
import { Sheet } from '../../fixtures/archive/models.js';
import { startCapped, times } from './startCapped.js';

const { system, visitor } = await startCapped({ querySeconds: 1 });

test('searches that would take minutes are stopped, more of them than the pool has connections', async () => {
  await system.create(
    Sheet,
    times(2000, () => ({ title: 'a'.repeat(2000) })),
  );
  const conditions = [
    times(200, (at) => ({ path: 'title', comparison: 'like', value: `%${'a'.repeat(100)}${at}%` })),
  ];
  const query =
    'query ($conditions: [[WhereExpressionGraph]]) { countSheets(conditions: $conditions) { number } }';
  for (const { errors } of await Promise.all(times(12, () => visitor.graphql(query, { conditions })))) {
    expect(errors).toMatchObject([
      { message: expect.stringContaining('seconds in the database'), extensions: { code: 'LIMIT_EXCEEDED' } },
    ]);
  }
});
