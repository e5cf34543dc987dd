import { expect, test } from 'vitest';
import { Draw } from './random/Draw.js';
import { childrenOf, Oracle } from './random/oracle.js';
import { startWorld, VARIANTS } from './random/startWorld.js';
import { CHILDREN, KINDS, listOf } from './random/world.js';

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

test.each(VARIANTS)(
  'actions are offered, run or refused as the oracle says, under %s',
  async (name, options) => {
    const draw = new Draw(`actions ${name}`);
    const world = draw.withActions(draw.world(options));
    const app = await startWorld(world);
    const seen = new Set<string>();
    for (let round = 0; round < 150; round++) {
      const [user, kind] = [draw.user(world), draw.pick(KINDS)];
      const row = draw.pick(world.tables[kind]);
      const oracle = new Oracle(world, user);
      const { rows } = await app.server.execute<{ rows: { id: number; _can: { actions: string[] } }[] }>(
        `{ rows: ${listOf(kind)}(orderBy: [{ path: "id" }]) { id _can { actions } } }`,
        { user },
      );
      const offered = rows.filter(({ _can }) => _can.actions.includes('mark')).map(({ id }) => id);
      const allowed = world.tables[kind].filter((each) => oracle.actionOutcome(kind, each) === 'done');
      expect({ user, kind, offered }).toEqual({ user, kind, offered: allowed.map(({ id }) => id) });

      const outcome = oracle.actionOutcome(kind, row);
      const run = (id: unknown) => app.mutate(user, `mark${kind}(ids: [${Number(id)}])`);
      const refused = user ? 'FORBIDDEN' : 'UNAUTHENTICATED';
      const codes = { done: 'done', forbidden: refused, hidden: refused, notNow: 'CONFLICT' };
      const code = outcome === 'absent' ? await run(1_000_000) : codes[outcome];
      expect({ user, kind, row, code: await run(row.id) }).toEqual({ user, kind, row, code });
      if (outcome === 'done') row.memo = `${row.memo ?? ''}!`;
      seen.add(outcome);
    }
    expect(await app.stored()).toEqual(world.tables);
    expect([...seen].toSorted()).toEqual(['absent', 'done', 'forbidden', 'hidden', 'notNow']);
  },
);

// Visitor ACLs add so many rights that hardly any child's deletion is refused.
test.each(VARIANTS.filter(([name]) => name !== 'visitor ACLs'))(
  'a nested _delete is done or refused as the oracle says, under %s',
  async (name, options) => {
    const draw = new Draw(`nested deletes ${name}`);
    const world = draw.world(options);
    // Otherwise few users would get as far as the children.
    for (const kind of ['Team', 'Doc'] as const)
      for (const acl of world.acls[kind]) Object.assign(acl, { update: true, updateTo: true });
    const app = await startWorld(world);
    const seen = new Set<string>();
    for (let round = 0; round < 150; round++) {
      const [user, kind] = [draw.user(world), draw.pick(['Team', 'Doc'] as const)];
      const link = CHILDREN[kind]!;
      const oracle = new Oracle(world, user);
      const parent = draw.pick(world.tables[kind]);
      const child =
        parent &&
        draw.pick(draw.chance(85) ? childrenOf(world.tables, kind, parent) : world.tables[link.kind]);
      // The test above covers the right to update the parent.
      if (
        !child ||
        typeof oracle.outcome({ action: 'update', kind, values: { id: parent.id! } }) === 'string'
      )
        continue;
      const expected = oracle.afterNestedDelete(kind, parent, child);
      const nested = `${link.name}: [{ id: ${child.id}, _delete: true }]`;
      const code = await app.mutate(
        user,
        `update${kind}(${listOf(kind)}: [{ id: ${parent.id}, ${nested} }])`,
      );
      const codes = expected === 'refused' ? [user ? 'FORBIDDEN' : 'UNAUTHENTICATED', 'CONFLICT'] : ['done'];
      expect({ user, parent, child, code }).toEqual({ user, parent, child, code: expect.toBeOneOf(codes) });
      seen.add(expected === 'refused' ? expected : expected === world.tables ? 'gone' : 'deleted');
      if (expected !== 'refused') world.tables = expected;
      expect(await app.stored()).toEqual(world.tables);
    }
    expect([...seen].toSorted()).toEqual(['deleted', 'gone', 'refused']);
  },
);
