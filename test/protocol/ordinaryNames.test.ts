import { connect } from 'entity-admin';
import { readCsv } from 'entity-admin/csv';
import { attribute, belongsTo, entity, hasMany, Model, Validators } from 'entity-admin/model';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Registry } from '../../src/model/Registry.js';
import { OPEN } from '../fixtures/companies.js';
import { createDatabase } from '../support/createDatabase.js';
import { generateModels } from '../support/generateModels.js';
import { startServer, type TestServer } from '../support/startServer.js';

function modelCalled(name: string, options = {}) {
  @entity(name, undefined, options)
  class Named extends Model {
    static acls = OPEN;
    @attribute() name?: string;
  }
  return Named;
}

const NAMES = `Subscription Query Mutation Date Time DateTime Json Decimal String PageInfo
  File Session Permission Constructor Map Record Order Setting Settings invoice
  MemberStatus MemberInput MemberEdge MemberConnection MemberCreate SubscriptionRecord`.split(/\s+/);
const named = new Map(NAMES.map((name) => [name, modelCalled(name)]));
named.set('Series', modelCalled('Series', { plural: 'Series' }));

@entity('Member')
class Member extends Model {
  static acls = OPEN;
  @attribute({ options: { NEW: 'New' } }) status?: string;
  @attribute({ options: { KEYS: 'Keys' } }) input?: string;
  @hasMany(() => Gift, 'memberId') gifts: Gift[] = [];
  @attribute() giftsConnection?: string;
}

@entity('Gift', 'Gift', { indexes: ['memberId', 'Code'] })
class Gift extends Model {
  static acls = OPEN;
  @attribute({ type: 'integer' }) memberID?: number;
  @belongsTo(() => Member) memberId?: string;
  @attribute() code?: string;
  @Validators.Unique() @Validators.Length(0, 5) @attribute() Code?: string;
  @attribute() ID?: string;
  @belongsTo(() => Member) ownerId?: string;
  declare member?: Member;
  declare ownerRecord?: Member;
}

const models = [...named.values(), Member, Gift];
let app: TestServer;
beforeAll(async () => {
  app = await startServer({
    models,
    schema: {
      typeDefs: 'extend type Query { hello: String } extend type MutationRecord { loud: String }',
      resolvers: { Query: { hello: () => 'hi' }, MutationRecord: { loud: ({ name }) => name.toUpperCase() } },
    },
  });
  const connection = connect({ url: `${app.url}/api` });
  return connection.disconnect;
});
afterAll(() => app.close());

test.each([...named])(
  'an entity called %s is created, changed, counted, listed and deleted',
  async (_, Named) => {
    const row = await new Named({ name: 'first' }).save();
    await Object.assign(row, { name: 'second' }).save();
    expect(await Named.count()).toBe(1);
    expect((await Named.fetch({ where: { name: 'second' } })).map(({ id }) => id)).toEqual([row.id]);
    await row.delete();
    expect(await Named.count()).toBe(0);
  },
);

test('what clients write keeps its name, and what they do not write gives way', async () => {
  const created = await app.visitor.data(
    `mutation ($rows: [SubscriptionInput], $members: [MemberInput]) {
      createSubscription(subscriptions: $rows) { __typename }
      createMutation(mutations: [{ name: "gene" }]) { loud }
      createSettings(settingss: [{ name: "all" }]) { __typename }
      createMember(members: $members) { status giftsConnection } }`,
    { rows: [{ name: 'Pro' }], members: [{ status: 'NEW', giftsConnection: 'post' }] },
  );
  expect(created).toEqual({
    createSubscription: [{ __typename: 'SubscriptionRecord2' }],
    createMutation: [{ loud: 'GENE' }],
    createSettings: [{ __typename: 'Settings' }],
    createMember: [{ status: 'NEW', giftsConnection: 'post' }],
  });
  expect(
    await app.visitor.data(`{
      hello subscription { name } settings { name } settingsRecord { name }
      status: __type(name: "MemberStatus") { kind } options: __type(name: "MemberStatusEnum") { kind } }`),
  ).toEqual({
    hello: 'hi',
    subscription: { name: 'Pro' },
    settings: [],
    settingsRecord: { name: 'all' },
    status: { kind: 'OBJECT' },
    options: { kind: 'ENUM' },
  });
});

test('fields that differ only in letter case are stored, filtered, sorted and exported apart', async () => {
  const member = await new Member().save();
  const values = { memberID: 7, memberId: member.id, code: 'lower', Code: 'b', ID: 'x', ownerId: member.id };
  const gift = await new Gift(values).save();
  const other = await new Gift({ code: 'upper', Code: 'c' }).save();
  await Object.assign(other, { Code: 'a' }).save();
  await expect(new Gift({ Code: 'b' }).save()).rejects.toMatchObject({
    fields: { Code: [expect.any(String)] },
  });

  const [found] = await Gift.fetch({ where: { memberId: member.id, Code: 'b' }, include: ['ownerRecord'] });
  expect(found).toMatchObject({ ...values, ownerRecord: { id: member.id } });
  const sorted = async (path: string) => (await Gift.fetch({ orderBy: [{ path }] })).map(({ code }) => code);
  expect([await sorted('code'), await sorted('Code')]).toEqual([
    ['lower', 'upper'],
    ['upper', 'lower'],
  ]);
  expect(
    await app.visitor.data(`mutation {
      updateGiftsConditional(ids: ["${gift.id}"], fieldsToUpdate: ["Code"], valuesToUpdate: { Code: "z" }) { value }
      updateMember(members: [{ id: "${member.id}" }]) { gifts(take: 1) { memberID code Code } } }`),
  ).toMatchObject({ updateMember: [{ gifts: [{ memberID: 7, code: 'lower', Code: 'z' }] }] });

  const { body } = await app.visitor.rest('GET', `/api/entity/Gift/export?ids=${gift.id}`);
  expect((await readCsv(Gift, body)).rows).toMatchObject([{ ...values, Code: 'z' }]);
});

test('fields may be called like the words of SQL, GraphQL, conditions and JavaScript', async () => {
  const names = `order group select table user default index key value values count some in like equal
    parent child links page position total rowid oid column1 column2 type query on rows items edges node cursor
    password email groups version state entity label length then toJSON prototype fetch errors Id Owner`.split(
    /\s+/,
  );
  class Word extends Model {
    static acls = OPEN;
  }
  for (const name of names) attribute()(Word.prototype, name);
  belongsTo(() => Word)(Word.prototype, 'rootId');
  hasMany(() => Word, 'rootId')(Word.prototype, 'leaves');
  entity('Word')(Word);
  const own = await startServer({ models: [Word] });
  onTestFinished(() => own.close());
  onTestFinished(connect({ url: `${own.url}/api` }).disconnect);

  const valuesOf = (prefix: string) => Object.fromEntries(names.map((name) => [name, prefix + name]));
  const root = await new Word(valuesOf('root ')).save();
  const leaf = await new Word({ rootId: root.id }).save();
  await Object.assign(leaf, valuesOf('leaf ')).save();
  for (const name of names) {
    const where = { [name]: `root ${name}`, leaves: { some: { [name]: `leaf ${name}` } } };
    expect([name, await Word.count({ where })]).toEqual([name, 1]);
  }
  expect(
    await Word.fetch({ orderBy: [{ path: 'root.count' }], take: 2, include: ['leaves', 'root'] }),
  ).toMatchObject([
    { ...valuesOf('root '), leaves: [valuesOf('leaf ')] },
    { ...valuesOf('leaf '), root: valuesOf('root ') },
  ]);
  const { wordsConnection } = await own.visitor.data(
    `{ wordsConnection(first: 1, orderBy: { path: "order", descending: true }) { items { leaves(take: 1) { ${names.join(' ')} } } } }`,
  );
  expect(wordsConnection.items).toEqual([{ leaves: [valuesOf('leaf ')] }]);
});

test('a field can be added beside one that differs only in letter case', async () => {
  const Before = modelCalled('Tin');
  @entity('Tin')
  class After extends Before {
    @attribute() NAME = 'default';
  }
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  const before = await startServer({ models: [Before], database: database.url });
  await before.system.create(Before, [{ name: 'kept' }]);
  await before.close();
  const after = await startServer({ models: [After], database: database.url });
  const rows = await after.system.get(After);
  await after.close();
  expect(rows).toMatchObject([{ name: 'kept', NAME: 'default' }]);
});

test('generate gives models with all of these names back', async () => {
  const outlineOf = (classes) =>
    Object.fromEntries(
      new Registry(classes).entities.map(({ name, plural, isUser, fields, relations }) => [
        name,
        { plural, isUser, members: [...fields, ...relations].map((member) => member.name) },
      ]),
    );
  const project = await generateModels(app.url);
  onTestFinished(project.remove);
  expect(outlineOf((await project.load()).models)).toEqual(outlineOf(models));
  expect(await project.typeErrors()).toBe('');
});
