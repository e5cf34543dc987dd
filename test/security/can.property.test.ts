import { expect, test } from 'vitest';
import { Draw } from './random/Draw.js';
import { childrenOf, Oracle } from './random/oracle.js';
import { startWorld, VARIANTS } from './random/startWorld.js';
import { CHILDREN, fieldsOf, KINDS, listOf } from './random/world.js';

interface Seen {
  id: number;
  _can: { update: boolean; delete: boolean; readOnlyFields: string[]; hiddenFields: string[] };
}

test.each(VARIANTS)('_can predicts the outcome of a write, under %s', async (name, options) => {
  const draw = new Draw(`can ${name}`);
  const world = draw.world(options);
  const app = await startWorld(world);
  const outcomes = new Set<string>();

  for (let round = 0; round < 200; round++) {
    const [user, kind] = [draw.user(world), draw.pick(KINDS)];
    const { rows } = await app.server.execute<{ rows: Seen[] }>(
      `{ rows: ${listOf(kind)} { id _can { update delete readOnlyFields hiddenFields } } }`,
      { user },
    );
    if (rows.length === 0) continue;
    const { id, _can: can } = draw.pick(rows);
    const stored = world.tables[kind].find((row) => row.id === id)!;
    const oracle = new Oracle(world, user);
    const about = { user, kind, stored, can };
    expect(can.hiddenFields.toSorted()).toEqual(oracle.hiddenOn(kind, stored)!.toSorted());

    const action = draw.chance(20) ? 'delete' : 'update';
    const field = draw.chance(60) ? 'memo' : draw.pick(fieldsOf(kind));
    const value = field === 'memo' ? `round ${round}` : draw.value(world.tables, kind, field);
    if (value === stored[field]) continue;
    const values = { id, ...(action === 'update' && { [field]: value }) };
    const isDone = (await app.write(user, { action, kind, values })) === 'done';

    const isPromised = can[action] && (action === 'delete' || !can.readOnlyFields.includes(field));
    // `_can` speaks of the stored row. It cannot know the new value, nor the rows that a delete takes along.
    const isCertain =
      action === 'delete'
        ? !CHILDREN[kind] || childrenOf(world.tables, kind, stored).length === 0
        : field === 'memo' && oracle.aclsOf(kind).every((acl) => acl.updateTo === undefined);
    // A hidden field gets no input, whether or not some ACL would take a blind write to it.
    if ((isCertain || !isPromised) && (action === 'delete' || !can.hiddenFields.includes(field))) {
      outcomes.add(`${action} ${isDone}`);
      // oxlint-disable-next-line vitest/no-conditional-expect -- `outcomes` shows that it is reached
      expect({ ...about, values, isDone }).toEqual({ ...about, values, isDone: isPromised });
    }
    if (isDone) world.tables = await app.stored();
  }
  expect([...outcomes].toSorted()).toEqual(['delete false', 'delete true', 'update false', 'update true']);
});
