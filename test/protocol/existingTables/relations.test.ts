import { attribute, belongsTo, entity, hasMany, Model } from 'entity-admin/model';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { byDialect, existingDatabase, SERIAL } from '../../support/existingDatabase.js';

@entity('Team', 'Team', { table: 'team', key: 'integer' })
class Team extends Model<number> {
  static acls = OPEN;
  @attribute() name?: string;
  @belongsTo(() => Player, { column: 'captain_id', onDelete: 'setNull' }) captainId?: number;
  @belongsTo(() => Sponsor, { column: 'sponsor_id', onDelete: 'setNull' }) sponsorId?: string;
  @hasMany(() => Player, 'teamId') players: Player[] = [];
  @hasMany(() => Remark, 'teamId') remarks: Remark[] = [];
}

@entity('Player', 'Player', { table: 'player', key: 'integer' })
class Player extends Model<number> {
  static acls = OPEN;
  @belongsTo(() => Team, { column: 'team_id', onDelete: 'cascade' }) teamId?: number;
  @belongsTo(() => Player, { column: 'mentor_id', onDelete: 'cascade' }) mentorId?: number;
  @hasMany(() => Goal, 'playerId') goals: Goal[] = [];
}

@entity('Goal', 'Goal', { table: 'goal', key: 'integer' })
class Goal extends Model<number> {
  static acls = OPEN;
  @belongsTo(() => Player, { column: 'player_id', onDelete: 'cascade' }) playerId?: number;
}

@entity('Sponsor')
class Sponsor extends Model {
  static acls = OPEN;
  @attribute() name?: string;
}

@entity('Remark')
class Remark extends Model {
  static acls = OPEN;
  @attribute() text?: string;
  @belongsTo(() => Team, { onDelete: 'cascade' }) teamId?: number;
}

// Every foreign key is checked at once, and none cascades.
const db = await existingDatabase(
  `create table team (id ${SERIAL}, name text, sponsor_id text);
   create table player (id ${SERIAL}, team_id smallint not null references team (id), mentor_id bigint references player (id));
   alter table team add captain_id integer references player (id);
   create table goal (id ${SERIAL}, player_id integer not null references player (id))`,
  afterAll,
);
const { system, visitor } = await db.start([Team, Player, Goal, Sponsor, Remark]);
beforeEach(() =>
  db.run(`update team set captain_id = null; delete from goal; delete from player; delete from team;
    delete from ${byDialect('entity_admin.', '')}"Remark"`),
);

const counts = () => Promise.all([Team, Player, Goal].map((model) => system.count(model)));

test('nested rows are written after the parents whose keys the database makes', async () => {
  const [goal] = await system.create(Goal, [{ player: { team: { name: 'Reds' } } }]);
  await system.create(Team, [{ name: 'Blues', players: [{ goals: [{}, {}] }, {}] }]);
  expect(await system.get(Goal, { where: { player: { team: { name: 'Reds' } } } })).toEqual([goal]);
  expect(await counts()).toEqual([2, 3, 3]);
});

test('a cascade deletes children before their parents, also around a circle, and records each', async () => {
  const [{ id, players }] = await system.create(Team, [{ players: [{ goals: [{}] }, { goals: [{}] }, {}] }], {
    include: ['players'],
  });
  const [first, second, third] = players.map((player) => player.id);
  await system.update(Team, [{ id, captainId: first }]);
  await system.update(Player, [
    { id: second, mentorId: first },
    { id: third, mentorId: second },
  ]);
  await system.delete(Team, [id]);
  expect(await counts()).toEqual([0, 0, 0]);
  const deleted = `select entity from ${byDialect('entity_admin.', '')}_audit where action = 'delete' order by 1`;
  expect(await db.column(deleted)).toEqual(['Goal', 'Goal', 'Player', 'Player', 'Player', 'Team']);
});

test('a reference is emptied before its target is deleted', async () => {
  const [{ id, teamId }] = await system.create(Player, [{ team: {} }]);
  await system.update(Team, [{ id: teamId, captainId: id }]);
  await system.delete(Player, [id]);
  expect(await system.get(Team)).toMatchObject([{ captainId: null }]);
});

test('a batch may refer to a row that comes later in it', async () => {
  const [{ id: teamId }] = await system.create(Team, [{}]);
  await system.create(Player, [
    { id: 901, teamId, mentorId: 902 },
    { id: 902, teamId },
  ]);
  expect(await system.get(Player, { include: ['mentor'] })).toMatchObject([
    { mentor: { id: 902 } },
    { mentor: null },
  ]);
});

test("relations lead from the server's tables to the owner's, and back", async () => {
  const [team] = await system.create(Team, [
    { name: 'Reds', sponsor: { name: 'Acme' }, remarks: [{ text: 'Fast' }] },
  ]);
  const where = 'where: { path: "team.sponsor.name", value: "Acme" }, orderBy: { path: "team.name" }';
  expect(await visitor.data(`{ remarks(${where}) { team { sponsor { name } remarks { text } } } }`)).toEqual({
    remarks: [{ team: { sponsor: { name: 'Acme' }, remarks: [{ text: 'Fast' }] } }],
  });
  await system.delete(Sponsor, [team.sponsorId]);
  expect(await db.column('select sponsor_id from team')).toEqual([null]);
  await system.delete(Team, [team.id]);
  expect(await system.count(Remark)).toBe(0);
});

test('a reference without a foreign key is checked when it is set, and may dangle until then', async () => {
  const missing = crypto.randomUUID();
  await expect(system.create(Team, [{ sponsorId: missing }])).rejects.toMatchObject({
    fields: { sponsorId: [expect.any(String)] },
  });
  await expect(system.create(Remark, [{ teamId: 999 }])).rejects.toMatchObject({
    fields: { teamId: [expect.any(String)] },
  });
  await db.run(`insert into team (id, sponsor_id) values (500, '${missing}')`);
  expect(await system.update(Team, [{ id: 500, name: 'Renamed' }], { include: ['sponsor'] })).toMatchObject([
    { name: 'Renamed', sponsorId: missing, sponsor: null },
  ]);
});
