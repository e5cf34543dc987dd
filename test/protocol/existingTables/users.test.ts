import { attribute, entity, Model, UserModel } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { byDialect, existingDatabase, SERIAL } from '../../support/existingDatabase.js';
import { PASSWORD } from '../../support/startServer.js';

@entity('Member', 'Member', { table: 'members', key: 'integer' })
class Member extends UserModel<number> {
  static acls = [{ group: 'Admin', read: true, update: true }];
  @attribute({ column: 'mail' }) override email = '';
  @attribute({ column: 'digest' }) override password?: string = undefined;
  @attribute({ column: 'roles' }) override groups: string[] = [];
}

@entity('Note', 'Note', { table: 'notes', key: 'integer', columns: { owner: 'member_id' } })
class Note extends Model<number> {
  static acls = [{ group: 'Admin', create: true, read: (user) => ({ owner: user.id }) }];
}

const db = await existingDatabase(
  `create table members (id ${SERIAL}, mail varchar(80) not null unique, digest varchar(255), roles ${byDialect('text[]', 'json')});
   create table notes (id ${SERIAL}, member_id integer references members (id));
   insert into members (mail, digest) values ('Old@Example.com', '$2a$12$${'x'.repeat(53)}');
   insert into notes (member_id) values (1)`,
  afterAll,
);
const app = await db.start([Member, Note]);
const [ada] = await app.system.create(Member, [
  { email: 'Åda@example.com', password: PASSWORD, groups: ['Admin'] },
]);

const signInStatus = async (username: string, password: string) =>
  (await app.visitor.rest('POST', '/api/authorization/login', { username, password })).status;

test('a user signs in with their address in any letter case, and their hash is not shown', async () => {
  const client = await app.signIn('åDA@example.com');
  const { body } = await client.rest('GET', '/api/entity/Member');
  expect(body.count).toBe(2);
  expect(JSON.stringify(body)).not.toMatch(/\$argon2|\$2a/);
});

test("an address is taken in any letter case, though the table's constraint minds the case", async () => {
  await expect(app.system.create(Member, [{ email: 'old@example.COM' }])).rejects.toMatchObject({
    problems: { email: [{ key: 'problem.unique' }] },
  });
});

test("another program's hash lets nobody in, and is kept by an edit", async () => {
  const [hash] = await db.column('select digest from members where id = 1');
  for (const guess of [PASSWORD, String(hash)])
    expect(await signInStatus('old@example.com', guess)).toBe(401);
  await app.system.update(Member, [{ id: 1, email: 'older@example.com' }]);
  expect(await db.column('select digest from members where id = 1')).toEqual([hash]);
});

test('owner may be an integer column that refers to the users', async () => {
  const [note] = await app.server.as(ada).create(Note, [{}]);
  expect(await app.server.as(ada).get(Note)).toEqual([{ ...note, owner: String(ada.id) }]);
  expect(await db.column('select member_id from notes order by id')).toEqual([1, ada.id]);
});

test('a session loses the groups that another program takes away, and ends when it deletes the user', async () => {
  const [{ id }] = await app.system.create(Member, [
    { email: 'kim@example.com', password: PASSWORD, groups: ['Admin'] },
  ]);
  const kim = await app.signIn('kim@example.com');
  await db.run(`update members set roles = null where id = ${id}`);
  expect((await kim.rest('GET', '/api/account/me')).body.groups).toEqual([]);
  await db.run(`delete from members where id = ${id}`);
  expect((await kim.rest('GET', '/api/account/me')).status).toBe(401);
});

test("a session does not pass to the user to whom another program gives a deleted user's key", async () => {
  const [{ id }] = await app.system.create(Member, [{ email: 'lee@example.com', password: PASSWORD }]);
  const lee = await app.signIn('lee@example.com');
  await db.run(
    `delete from members where id = ${id}; insert into members (id, mail) values (${id}, 'boss@example.com')`,
  );
  expect((await lee.rest('GET', '/api/account/me')).status).toBe(401);
});

test('a session ends when another program changes the hash', async () => {
  const [{ id }] = await app.system.create(Member, [{ email: 'max@example.com', password: PASSWORD }]);
  const max = await app.signIn('max@example.com');
  await db.run(`update members set digest = 'reset' where id = ${id}`);
  expect((await max.rest('GET', '/api/account/me')).status).toBe(401);
});
