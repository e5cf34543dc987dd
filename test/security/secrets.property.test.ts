import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { Draw } from './random/Draw.js';
import { addFormulas, askOfFormulas, expectedFormulas, readFormulas } from './random/formulas.js';
import { Oracle } from './random/oracle.js';
import { startWorld, VARIANTS } from './random/startWorld.js';
import { fieldsOf, KINDS, type Tables, type Write } from './random/world.js';

/** A new row or one changed field, and the tables that it leaves. */
function drawChange(draw: Draw, tables: Tables): [Write, Tables] {
  const kind = draw.pick(KINDS);
  if (draw.chance(15)) {
    const values = { ...draw.row(tables, kind), owner: null };
    return [
      { action: 'create', kind, values },
      { ...tables, [kind]: [...tables[kind], values] },
    ];
  }
  const [{ id }, field] = [draw.pick(tables[kind]), draw.pick(fieldsOf(kind))];
  const values = { id: id!, [field]: draw.value(tables, kind, field) };
  const rows = tables[kind].map((row) => (row.id === id ? { ...row, ...values } : row));
  return [
    { action: 'update', kind, values },
    { ...tables, [kind]: rows },
  ];
}

test.each(VARIANTS)(
  'changing what a user may not read changes none of their answers, under %s',
  async (name, options) => {
    const draw = new Draw(`secrets ${name}`);
    const world = draw.world(options);
    const app = await startWorld(world, addFormulas);
    let changes = 0;

    for (const user of [undefined, ...world.users.slice(0, 11)]) {
      const known = new Oracle(world, user).view();
      const queries = Array.from({ length: 8 }, () => draw.query());
      const answers = () =>
        Promise.all([
          ...queries.map((query) => app.ask(user, query)),
          askOfFormulas(app.server.as(user), app.items),
          ...KINDS.map((kind) =>
            app.server
              .as(user)
              .aggregate(app.items[kind], { groupBy: ['name'], sum: ['level'], max: ['memo'] }),
          ),
        ]);
      const before = await answers();
      expect({ user, formulas: await readFormulas(app.server.as(user), app.items) }).toEqual({
        user,
        formulas: expectedFormulas(new Oracle(world, user), world.tables),
      });

      for (let attempt = 0; attempt < 50; attempt++) {
        const [{ action, kind, values }, tables] = drawChange(draw, world.tables);
        const isSecret = isDeepStrictEqual(new Oracle({ ...world, tables }, user).view(), known);
        if (!isSecret || isDeepStrictEqual(tables, world.tables)) continue;
        await app.system[action as 'create'](app.items[kind], [values]);
        world.tables = tables;
        changes++;
      }
      expect({ user, queries, answers: await answers() }).toEqual({ user, queries, answers: before });
    }
    expect(await app.stored()).toEqual(world.tables);
    expect(changes).toBeGreaterThan(60);
  },
);
