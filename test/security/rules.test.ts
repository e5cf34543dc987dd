import { attribute, belongsTo, entity, hasMany, Model, UserModel, type Acl } from 'entity-admin/model';
import { beforeEach, describe, expect, test } from 'vitest';
import { openFilters } from '../support/openFilters.js';
import { startCast } from './cast/startCast.js';

@entity('Person')
class Person extends UserModel {
  @attribute() region?: string;
}

const all = (rule: Acl<Ticket, Person>['read']) => ({ read: rule, create: rule, update: rule, delete: rule });
const inRegion = (user: Person) => ({ region: user.region });

class InstanceAcl {
  group = 'Instance';
  status = 'DONE';
  read() {
    return { status: this.status };
  }
}

@entity('Ticket')
class Ticket extends Model {
  static acls: Acl<Ticket, Person>[] = [
    { group: 'Titles', read: true, update: true, readOnlyFields: ['status'] },
    { group: 'Statuses', read: true, update: true, readOnlyFields: ['name'] },
    { group: 'Closer', read: true, update: () => ({ status: 'OPEN' }), updateTo: () => ({ status: 'DONE' }) },
    { group: 'OpenOnly', read: true, update: () => ({ status: 'OPEN' }) },
    { group: 'DoneOnly', read: true, update: () => ({ status: 'DONE' }) },
    { group: 'Blinkered', ...all(true), hiddenFields: ['region'] },
    { group: 'Filer', create: () => ({ status: 'OPEN' }), readOnlyFields: ['region'] },
    { group: 'Local', ...all(inRegion) },
    { group: 'Abroad', read: (user) => ({ not: inRegion(user) }) },
    { group: 'Differs', read: (user) => ({ region: { notEqual: user.region } }) },
    { group: 'Outside', read: (user) => ({ region: { notIn: [user.region, 'south'] } }) },
    { group: 'Either', read: (user) => ({ or: [inRegion(user), { status: 'DONE' }] }) },
    { group: 'Unplaced', read: () => ({ region: { isNull: true } }) },
    { group: 'Author', ...all((user) => ({ owner: user.id })) },
    { group: 'Faulty', read: (user) => ({ region: user.region!.toLowerCase() }) },
    new InstanceAcl(),
  ];

  @attribute() name?: string;
  @attribute() status?: string = 'OPEN';
  @attribute() region?: string;
}

@entity('Unruled')
class Unruled extends Model {}

const asOwner = (user?: Person) => ({ owner: user?.id });

@entity('Notice')
class Notice extends Model {
  static acls: Acl<Notice, Person>[] = [
    { isVisitorAcl: true, read: () => ({ name: { startsWith: 'Public' } }), create: true },
    { isVisitorAcl: true, read: asOwner, update: asOwner },
    { isVisitorAcl: true, delete: (user) => ({ owner: user.id }) },
  ];

  @attribute() name?: string;
}

/** Its server-wide filter is the user's region. */
@entity('Ledger')
class Ledger extends Model {
  static acls = [
    { isVisitorAcl: true, read: true },
    { group: 'Admin', ...all(true) },
  ];

  @attribute() region?: string;
}

const memberOf = (user: Person) => ({ memberships: { some: { personId: user.id } } });

@entity('Club')
class Club extends Model {
  static acls: Acl<Club, Person>[] = [{ group: 'Fan', read: true, update: memberOf }];

  @attribute() name?: string;
  @hasMany(() => Membership, 'clubId') memberships: Membership[] = [];
}

const inOwnClub = (user: Person) => ({ club: memberOf(user) });

@entity('Membership')
class Membership extends Model {
  static acls = [{ group: 'Fan', read: true, create: inOwnClub, update: inOwnClub }];

  @belongsTo(() => Club) clubId?: string;
  @attribute() personId?: string;
}

const models = [Person, Ticket, Unruled, Notice, Ledger, Club, Membership];
const app = await startCast({
  models,
  filters: { ...openFilters(models), Ledger: (user) => inRegion(user as Person) },
});
const { visitor } = app;
const hire = (groups: string, region?: string) => app.hire(Person, groups.split(' '), { region });

let [id, other] = ['', ''];
beforeEach(async () => {
  await app.system.delete(
    Ticket,
    (await app.system.get(Ticket)).map((ticket) => ticket.id),
  );
  id = (await app.add(Ticket, { name: 'North', region: 'north' })).id;
  other = (await app.add(Ticket, { name: 'South', region: 'south', status: 'DONE' })).id;
  await app.add(Ticket, { name: 'Nowhere' });
  app.faults.length = 0;
});

describe('which ACLs apply', () => {
  test('an entity without ACLs is closed to everyone', async () => {
    const [admin, row] = [await hire('Admin'), await app.add(Unruled, {})];
    expect(await admin.list(Unruled)).toEqual([]);
    expect([await admin.create(Unruled, {}), await admin.delete(Unruled, row.id)]).toEqual([
      'FORBIDDEN',
      'FORBIDDEN',
    ]);
  });

  test("the ACLs of a user's groups add up, and a group's name has to match exactly", async () => {
    expect(await (await hire('Local Unplaced', 'north')).column(Ticket)).toEqual(['North', 'Nowhere']);
    expect(await (await hire('titles Title')).column(Ticket)).toEqual([]);
  });

  test('a class instance serves as an ACL', async () => {
    expect(await (await hire('Instance')).column(Ticket)).toEqual(['South']);
  });

  test('a rule that throws allows nothing and is reported, while the other ACLs still count', async () => {
    expect(await (await hire('Faulty Unplaced')).column(Ticket)).toEqual(['Nowhere']);
    expect(app.faults).toMatchObject([{ message: expect.stringContaining('read rule of Ticket') }]);
  });

  test("visitor ACLs apply to everyone, and one visitor does not own another's rows", async () => {
    const user = await hire('Nobody');
    expect(await visitor.create(Notice, { name: 'Public news' }, { name: 'Anonymous' })).toBe('done');
    expect(await user.create(Notice, { name: 'Mine' })).toBe('done');
    expect(await user.column(Notice)).toEqual(['Public news', 'Mine']);
    const [news] = await visitor.list(Notice, 'id name');
    expect(await visitor.column(Notice)).toEqual(['Public news']);
    expect(await visitor.update(Notice, { id: news.id, name: 'Public lies' })).toBe('UNAUTHENTICATED');
    expect(await visitor.delete(Notice, news.id)).toBe('UNAUTHENTICATED');
    expect(app.faults).toEqual([]);
  });

  test('rows are filtered before they are paged', async () => {
    expect(await (await hire('Abroad', 'north')).column(Ticket, 'name', 'skip: 1, take: 1')).toEqual([
      'Nowhere',
    ]);
  });
});

describe('one ACL has to allow the whole of a write', () => {
  test('two ACLs that each allow one field do not allow both at once', async () => {
    const user = await hire('Titles Statuses');
    expect(await user.update(Ticket, { id, name: 'A', status: 'A' })).toBe('FORBIDDEN');
    expect(await user.update(Ticket, { id, name: 'A' }, { id: other, status: 'A' })).toBe('done');
  });

  test('a row cannot leave one ACL for another', async () => {
    expect(await (await hire('OpenOnly DoneOnly')).update(Ticket, { id, status: 'DONE' })).toBe('FORBIDDEN');
  });

  test('updateTo says what a row may become', async () => {
    const user = await hire('Closer');
    expect(await user.update(Ticket, { id, name: 'Still open' })).toBe('FORBIDDEN');
    expect(await user.update(Ticket, { id, status: 'DONE' })).toBe('done');
    expect(await user.update(Ticket, { id, status: 'DONE', name: 'Too late' })).toBe('FORBIDDEN');
  });

  test('sending a stored value back is no change, unless it is hidden', async () => {
    expect(await (await hire('Titles')).update(Ticket, { id, name: 'A', status: 'OPEN' })).toBe('done');
    const blinkered = await hire('Blinkered');
    expect(await blinkered.update(Ticket, { id, region: 'north' })).toBe('FORBIDDEN');
    expect(await blinkered.update(Ticket, { id, region: null })).toBe('FORBIDDEN');
    expect(await (await hire('Blinkered Local', 'north')).update(Ticket, { id, region: 'north' })).toBe(
      'done',
    );
  });

  test('create is tested on the row as it would be stored, with its defaults', async () => {
    const user = await hire('Filer');
    expect(await user.create(Ticket, { name: 'New' })).toBe('done');
    expect(await user.create(Ticket, { status: 'DONE' })).toBe('FORBIDDEN');
    expect(await user.create(Ticket, { status: null })).toBe('FORBIDDEN');
    expect(await user.create(Ticket, { region: 'north' })).toBe('FORBIDDEN');
  });

  test('a result that its author may not read has an id and nothing else', async () => {
    const user = await hire('Filer');
    expect(
      await user.data('mutation { createTicket(tickets: [{ name: "New" }]) { id name status } }'),
    ).toEqual({
      createTicket: [{ id: expect.any(String), name: null, status: null }],
    });
  });

  test('one refused row undoes the others, and its position is given', async () => {
    const user = await hire('OpenOnly');
    const before = await app.system.get(Ticket);
    expect(await user.update(Ticket, { id, name: 'A' }, { id: other, name: 'B' })).toBe('FORBIDDEN');
    expect(user.refusal?.extensions?.index).toBe(1);
    expect(await app.system.get(Ticket)).toEqual(before);
  });

  test('a conditional mutation passes over unreadable rows, and refuses as a whole for a readable one', async () => {
    const renameAll = `mutation { updateTicketsConditional(
      conditions: [[{ path: "name", negate: true }]], fieldsToUpdate: ["name"], valuesToUpdate: { name: "A" }
    ) { value } }`;
    expect(await (await hire('OpenOnly')).mutate(renameAll)).toBe('FORBIDDEN');
    expect(await (await hire('Local', 'south')).mutate(renameAll)).toBe('done');
    expect(await app.system.get(Ticket)).toMatchObject([
      { name: 'North' },
      { name: 'A' },
      { name: 'Nowhere' },
    ]);
  });

  test('a membership cannot vouch for itself', async () => {
    const fan = await hire('Fan');
    const closed = await app.add(Club, {});
    const own = await app.add(Club, {});
    const card = await app.add(Membership, { clubId: own.id, personId: fan.id });
    const joining = { clubId: closed.id, personId: fan.id };
    expect([
      await fan.create(Membership, joining),
      await fan.create(Membership, joining, joining),
      await fan.update(Membership, { id: card.id, clubId: closed.id }),
      await fan.update(Club, { id: closed.id, name: 'Taken', memberships: [{ personId: fan.id }] }),
      await fan.update(Club, { id: closed.id, memberships: [{ id: card.id }] }),
    ]).toEqual(Array(5).fill('FORBIDDEN'));
    expect(await app.system.count(Membership, { where: { clubId: closed.id } })).toBe(0);
    expect(await fan.create(Membership, { clubId: own.id, personId: 'friend' })).toBe('done');
  });
});

describe('missing values', () => {
  test.each([
    ['Local', ['North'], []],
    ['Abroad', ['South', 'Nowhere'], []],
    ['Differs', ['South'], []],
    ['Outside', [], []],
    ['Either', ['North', 'South'], ['South']],
    ['Unplaced', ['Nowhere'], ['Nowhere']],
  ])('%s reads %j with a region, and %j without one', async (group, withRegion, without) => {
    expect(await (await hire(group, 'north')).column(Ticket)).toEqual(withRegion);
    expect(await (await hire(group)).column(Ticket)).toEqual(without);
  });

  test('a user without a region cannot create a row without one', async () => {
    expect(await (await hire('Local')).create(Ticket, { name: 'New' })).toBe('FORBIDDEN');
  });
});

test('owner is the creator, whatever a request says', async () => {
  const [author, rival] = [await hire('Author'), await hire('Author')];
  expect(await author.create(Ticket, { name: 'A', owner: rival.id })).toBe('done');
  const { body } = await author.rest('POST', '/api/entity/Ticket', { name: 'B', owner: rival.id });
  await author.rest('PUT', '/api/entity/Ticket', { id: body.id, owner: rival.id });
  await author.import(Ticket, [
    { name: 'C', owner: rival.id },
    { id: body.id, owner: rival.id },
  ]);
  await author.mutate(`mutation { updateTicketsConditional(
    ids: ["${body.id}"], fieldsToUpdate: ["owner"], valuesToUpdate: { owner: "${rival.id}" }
  ) { value } }`);
  expect(await author.column(Ticket)).toEqual(expect.arrayContaining(['A', 'B']));
  expect(await rival.list(Ticket)).toEqual([]);
});

test('a server-wide filter binds every ACL, but not the system', async () => {
  const [north, south] = [
    await app.add(Ledger, { region: 'north' }),
    await app.add(Ledger, { region: 'south' }),
  ];
  const admin = await hire('Admin', 'north');
  expect(await admin.column(Ledger, 'region')).toEqual(['north']);
  expect([await visitor.list(Ledger), await (await hire('Admin')).list(Ledger)]).toEqual([[], []]);
  expect(await admin.create(Ledger, { region: 'south' })).toBe('FORBIDDEN');
  expect(await admin.update(Ledger, { id: north.id, region: 'south' })).toBe('FORBIDDEN');
  expect(await admin.delete(Ledger, south.id)).toBe('NOT_FOUND');
  expect(await admin.create(Ledger, { region: 'north' })).toBe('done');
  expect(await app.system.count(Ledger)).toBe(3);
});
