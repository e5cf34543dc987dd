import { createDataSource } from 'entity-admin';
import { attribute, belongsTo, entity, hasMany, hasOne, Model, type Acl } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { displayNameOf } from '../../../src/model/displayNameOf.js';
import { describe } from '../../../src/model/EntityInfo.js';
import { labelOf } from '../../../src/model/labelOf.js';
import { existingDatabase } from '../../support/existingDatabase.js';

const acls: Acl[] = [{ isVisitorAcl: true, read: true, create: true, update: true, delete: true }];

@entity('Ship', 'Ship', { table: 'ship', key: 'integer' })
class Ship extends Model<number> {
  static acls = acls;
  @hasOne(() => Captain, 'shipId') captain?: Captain;
  @hasMany(() => Cabin, 'shipId') cabins: Cabin[] = [];

  override getDisplayName() {
    return `Ship of ${this.captain?.name ?? 'nobody'}`;
  }
}

@entity('Captain', 'Captain', { table: 'captain', key: 'integer' })
class Captain extends Model<number> {
  static acls = acls;
  @belongsTo(() => Ship, { column: 'ship_id' }) shipId?: number;
  @attribute() name?: string;
}

@entity('Cabin', 'Cabin', { table: 'cabin', key: 'text', keyField: ['shipId', 'number'] })
class Cabin extends Model {
  static acls = acls;
  @belongsTo(() => Ship, { column: 'ship_id' }) shipId?: number;
  @attribute({ type: 'integer' }) number?: number;
  @attribute({ type: 'integer' }) beds?: number;
}

const db = await existingDatabase(
  `create table ship (id integer primary key);
   create table captain (id integer primary key, ship_id integer references ship (id), name text);
   create table cabin (
     ship_id integer not null references ship (id), number integer not null, beds integer check (beds > 0),
     primary key (ship_id, number));
   insert into ship values (1), (2), (3);
   insert into captain values (2, 1, 'Ahab'), (1, 1, 'Nemo'), (3, 2, 'Hook');
   insert into cabin values (1, 1, 2), (1, 2, 2);`,
  afterAll,
);
const { system, url } = await db.start([Ship, Captain, Cabin]);

test('of several rows for a @hasOne, the one with the lowest key names and sorts the parent, and any can match', async () => {
  const ships = describe(Ship);
  const { rows } = await createDataSource({ url: `${url}/api` }).list(ships, {
    orderBy: [{ path: 'captain.name' }],
    select: labelOf(ships).selection,
  });
  expect(rows.map((row) => displayNameOf(ships, row))).toEqual([
    'Ship of nobody',
    'Ship of Hook',
    'Ship of Nemo',
  ]);
  expect(await system.count(Ship, { where: { captain: { name: 'Ahab' } } })).toBe(1);
});

test('of several rows for a @hasOne, only one that is named by its id is written', async () => {
  for (const captain of [null, { name: 'Bligh' }, { id: 3 }])
    await expect(system.update(Ship, [{ id: 1, captain }])).rejects.toMatchObject({
      code: 'CONFLICT',
      rowPath: ['captain'],
    });
  await system.update(Ship, [{ id: 1, captain: { id: 2, name: 'Bligh' } }]);
  expect(await db.column('select name from captain order by id')).toEqual(['Nemo', 'Bligh', 'Hook']);
});

test('a replaced @hasOne that can stand alone keeps its row', async () => {
  await system.update(Ship, [{ id: 2, captain: { id: 4, name: 'Smee' } }]);
  expect(await db.column('select ship_id from captain where id > 2 order by id')).toEqual([null, 2]);
});

test('children with a key of several columns are edited, and what the database refuses names its row', async () => {
  const [first, second] = await system.get(Cabin);
  const cabins = [
    { number: 1, beds: 4 },
    { id: first?.id, _version: first?._version, _delete: true },
    { id: second?.id, _version: second?._version, beds: 3 },
  ];
  await expect(
    system.update(Ship, [{ id: 1, cabins: [...cabins, { number: 3, beds: 0 }] }]),
  ).rejects.toMatchObject({
    rowPath: ['cabins', 3],
  });
  await expect(
    system.update(Ship, [{ id: 1, cabins: [{ number: 3 }, { id: second?.id, beds: 0 }] }]),
  ).rejects.toMatchObject({
    problems: { 'cabins.beds': [{ rows: [1] }] },
  });
  await system.update(Ship, [{ id: 1, cabins }]);
  expect(await db.column('select beds from cabin order by number')).toEqual([4, 3]);
});
