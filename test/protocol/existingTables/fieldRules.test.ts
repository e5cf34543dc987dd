import { attribute, belongsTo, entity, Model } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { existingDatabase } from '../../support/existingDatabase.js';

@entity('Unit', 'Unit', { table: 'unit', keyField: 'code', key: 'text' })
class Unit extends Model {
  @attribute() code?: string;
  @belongsTo(() => Unit, { as: 'parent', column: 'above', isTree: true }) parentCode?: string;
}

@entity('Seat', 'Seat', { table: 'seat', key: 'bigint' })
class Seat extends Model {
  @belongsTo(() => Unit, { column: 'unit', onDelete: 'setNull' }) unitId?: string;
  @belongsTo(() => Seat, { column: 'boss', isTree: true, where: (seat: Seat) => ({ unitId: seat.unitId }) })
  bossId?: string;
}

const db = await existingDatabase(
  `create table unit (code varchar(10) primary key, above text);
   insert into unit values ('a', 'b'), ('b', 'a'), ('c', null), ('d', 'lost'), ('e', null);
   create table seat (id bigint primary key, unit text, boss bigint);
   insert into seat values (9007199254740993, 'e', null), (9007199254740995, 'e', 9007199254740993)`,
  afterAll,
);
const { system } = await db.start([Unit, Seat]);
const circleAt = (name: string) => ({ problems: { [name]: [{ key: 'problem.ownAncestor' }] } });

test('a circle that another program has stored stops no other move, and can be opened', async () => {
  await system.update(Unit, [{ id: 'c', parentCode: 'a' }]);
  await expect(system.update(Unit, [{ id: 'b', parentCode: 'c' }])).rejects.toMatchObject(
    circleAt('parentCode'),
  );
  await system.update(Unit, [{ id: 'b', parentCode: null }]);
  expect(await db.column("select above from unit where code < 'd' order by code")).toEqual(['b', null, 'a']);
});

test('a new row closes no circle through a reference that was waiting for its key', async () => {
  await expect(system.create(Unit, [{ code: 'lost', parentCode: 'd' }])).rejects.toMatchObject(
    circleAt('parentCode'),
  );
});

test('keys beyond the exact numbers are followed exactly', async () => {
  const move = { id: '9007199254740993', bossId: '9007199254740995' };
  await expect(system.update(Seat, [move])).rejects.toMatchObject(circleAt('bossId'));
});

test('a delete may empty a field that where reads', async () => {
  await system.delete(Unit, ['e']);
  expect(await db.column('select unit from seat')).toEqual([null, null]);
});
