import { expect, test } from 'vitest';
import { Draw } from './random/Draw.js';
import { Oracle } from './random/oracle.js';
import { startWorld, VARIANTS } from './random/startWorld.js';

test.each(VARIANTS)(
  'rows, related rows and counts agree with the oracle, under %s',
  async (name, options) => {
    const draw = new Draw(`reads ${name}`);
    const world = draw.world(options);
    const app = await startWorld(world);
    let withRows = 0;
    for (let round = 0; round < 200; round++) {
      const [user, query] = [draw.user(world), draw.query()];
      const expected = new Oracle(world, user).answer(query);
      expect({ user, query, ...(await app.ask(user, query)) }).toEqual({ user, query, ...expected });
      if (expected.rows.length > 0) withRows++;
    }
    expect(withRows).toBeGreaterThan(60);
  },
);

test.each(VARIANTS)('writes are done or refused as the oracle says, under %s', async (name, options) => {
  const draw = new Draw(`writes ${name}`);
  const world = draw.world(options);
  const app = await startWorld(world);
  const seen = new Set<string>();
  for (let round = 0; round < 250; round++) {
    const [user, write] = [draw.user(world), draw.write(world.tables)];
    const oracle = new Oracle(world, user);
    const expected = oracle.outcome(write);
    const code = await app.write(user, write);
    const outcome = typeof expected === 'string' ? expected : 'done';
    const unknownRow = { ...write, values: { ...write.values, id: 1_000_000 } };
    const codes = {
      done: ['done'],
      absent: outcome === 'absent' ? [await app.write(user, unknownRow)] : [],
      // A reference to an unreadable row is invalid, and a row that a delete may not take along is in its way.
      refused: [
        user ? 'FORBIDDEN' : 'UNAUTHENTICATED',
        write.action === 'delete' ? 'CONFLICT' : 'VALIDATION',
      ],
    }[outcome];
    expect({ user, write, code }).toEqual({ user, write, code: expect.toBeOneOf(codes) });
    if (typeof expected !== 'string') world.tables = expected;
    expect(await app.stored()).toEqual(world.tables);
    seen.add(`${write.action} ${outcome}`);
  }
  // Every outcome of every action came up. A create cannot be absent.
  expect(seen.size).toBe(8);
});
