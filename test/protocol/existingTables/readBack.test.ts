import { attribute, entity, Model } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { byDialect, existingDatabase, SERIAL, settingTrigger } from '../../support/existingDatabase.js';

@entity('Line', 'Line', {
  table: 'line',
  key: 'integer',
  columns: { created: 'made_at', modified: 'changed_at' },
})
class Line extends Model<number> {
  static acls = OPEN;
  @attribute() name?: string;
  @attribute() status?: string;
  @attribute({ type: 'integer' }) quantity?: number;
  @attribute({ type: 'integer' }) doubled?: number;
  @attribute() shouted?: string;
  @attribute({ type: 'datetime', column: 'seen_at' }) seenAt?: Date;
}

@entity('Bare', 'Bare', { table: 'bare', key: 'integer' })
class Bare extends Model<number> {
  static acls = OPEN;
}

const db = await existingDatabase(
  `create table line (id ${SERIAL}, name text, status text default 'new', quantity integer not null default 3,
     doubled integer generated always as (quantity * 2) stored, shouted text, seen_at timestamp,
     made_at timestamp not null, changed_at timestamp not null, left_out text default 'theirs');
   ${settingTrigger('line', 'insert', 'shouted', 'upper(new.name)')}
   ${settingTrigger('line', 'update', 'shouted', 'upper(new.name)')}
   create table bare (id ${SERIAL});
   insert into line (name, seen_at, made_at, changed_at, left_out)
     values ('old', '2020-01-02 03:04:05.678901', '2019-01-01 00:00:00.000001', '2019-01-01 00:00:00', 'precious')`,
  afterAll,
);
const { system, visitor } = await db.start([Line, Bare]);

async function latestChanges(id: number) {
  const { _history } = await visitor.data(`{ _history(entity: "Line", id: ${id}) { changes { field to } } }`);
  return Object.fromEntries(_history[0].changes.map(({ field, to }) => [field, to]));
}

test("in one batch, an absent value takes the column's default, null stays null, and a value is kept", async () => {
  const { rows } = await visitor.data(
    'mutation { rows: createLine(lines: [{}, { status: null }, { status: "done", quantity: 0 }]) { status quantity } }',
  );
  expect(rows).toEqual([
    { status: 'new', quantity: 3 },
    { status: null, quantity: 3 },
    { status: 'done', quantity: 0 },
  ]);
});

test('what defaults, generated columns and triggers write is in the answer and in the history', async () => {
  const [made] = await system.create(Line, [{ name: 'bolt' }]);
  const stored = { status: 'new', doubled: 6, shouted: 'BOLT' };
  expect([made, await latestChanges(made.id)]).toMatchObject([stored, stored]);
  const [changed] = await system.update(Line, [{ id: made.id, name: 'nut', quantity: 5 }]);
  const after = { name: 'nut', quantity: 5, doubled: 10, shouted: 'NUT' };
  expect(changed).toMatchObject(after);
  expect(await latestChanges(made.id)).toEqual(after);
});

test("the _version in a write's answer is good for the next write, whatever a trigger wrote", async () => {
  const { made } = await visitor.data(
    'mutation { made: createLine(lines: [{ name: "a" }]) { id _version } }',
  );
  let [{ _version }] = made;
  for (const name of ['b', 'c']) {
    const row = `{ id: ${made[0].id}, name: "${name}", _version: ${_version} }`;
    [{ _version }] = (await visitor.data(`mutation { rows: updateLine(lines: [${row}]) { _version } }`)).rows;
  }
  expect(await db.column(`select shouted from line where id = ${made[0].id}`)).toEqual(['C']);
});

test('a generated column is read-only, though its stored value may be sent back', async () => {
  const [{ id }] = await system.create(Line, [{}]);
  const { line } = await visitor.data(`{ line(id: ${id}) { _can { readOnlyFields } } }`);
  expect(line._can.readOnlyFields).toEqual(['doubled']);
  expect((await visitor.rest('PUT', '/api/entity/Line', { id, doubled: 6, quantity: 4 })).body).toMatchObject(
    { doubled: 8 },
  );
  expect((await visitor.rest('PUT', '/api/entity/Line', { id, doubled: 1 })).status).toBe(401);
  await expect(system.update(Line, [{ id, doubled: 1 }])).rejects.toMatchObject({
    code: 'VALIDATION',
    fields: { doubled: [expect.any(String)] },
  });
});

test('required stamps that the ORM used to set are filled in, and one without a column is null', async () => {
  const [row] = await system.create(Line, [{}]);
  expect(row).toMatchObject({ created: expect.any(Date), modified: row.created, owner: null });
  expect(await system.create(Bare, [{}, {}])).toEqual(
    [1, 2].map((id) => ({ id, created: null, modified: null, owner: null, _version: expect.any(Number) })),
  );
});

test('an update keeps the columns that the model leaves out, and microseconds that it does not change', async () => {
  const [old] = await system.get(Line, { where: { id: 1 } });
  const [other] = await system.create(Line, [{}]);
  const [changed] = await system.update(Line, [
    { id: 1, name: 'renamed', seenAt: old.seenAt },
    { id: other.id, seenAt: new Date(0) },
  ]);
  expect(changed.modified.getTime()).toBeGreaterThan(old.modified.getTime());
  const text = byDialect('::text', '');
  expect(await db.rows(`select left_out, seen_at${text}, made_at${text} from line where id = 1`)).toEqual([
    { left_out: 'precious', seen_at: '2020-01-02 03:04:05.678901', made_at: '2019-01-01 00:00:00.000001' },
  ]);
});
