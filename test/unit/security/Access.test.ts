import { attribute, belongsTo, entity, Model, UserModel, type Acl } from 'entity-admin/model';
import { describe, expect, test } from 'vitest';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import { evaluate } from '../../../src/query/evaluate.js';
import { parseCondition } from '../../../src/query/parseCondition.js';
import { Access, type AccessOptions } from '../../../src/security/Access.js';
import { secureFilter } from '../../../src/security/secureFilter.js';

@entity('Person', 'Person', { key: 'integer' })
class Person extends UserModel<number> {
  static acls: Acl<Person, Person>[] = [
    { group: 'Staff', read: ({ id }) => ({ id }), update: ({ id }) => ({ id }) },
    { group: 'Hr', read: true, create: true, update: true, grantsGroups: ['Staff'] },
  ];
  @attribute() team?: string;
}

const ofTeam = (user: Person) => ({ team: user.team });
const written = (user: Person) => ({ writerId: user.id });

@entity('Report')
class Report extends Model {
  static acls: Acl<Report, Person>[] = [
    { isVisitorAcl: true, read: () => ({ team: 'public' }), hiddenFields: ['cost', 'writer'] },
    { group: 'Staff', read: ofTeam, update: ofTeam, hiddenFields: ['cost'], readOnlyFields: ['team'] },
    { group: 'Staff', read: written, update: written, delete: written, create: true },
    { group: 'Frozen', read: true, update: true, updateTo: false },
    { group: 'Faulty', read: (user) => ({ team: user.team!.trim() }) },
  ];
  @attribute() team?: string;
  @attribute({ type: 'integer' }) cost?: number;
  @belongsTo(() => Person) writerId?: number;
  declare writer?: Person;
}

const [report, person] = [describeEntity(Report), describeEntity(Person)];
const ada = { id: 1, team: 'red', groups: ['Staff'] };
const rows = {
  own: { team: 'blue', cost: 5, writerId: 1, writer: { id: 1, team: 'red' } },
  team: { team: 'red', cost: 5, writerId: 2, writer: { id: 2, team: 'red' } },
  open: { team: 'public', cost: 5, writerId: 1, writer: { id: 1, team: 'red' } },
  loose: { team: null, cost: null, writerId: 2, writer: { id: 2, team: 'red' } },
};

function found(user: typeof ada | { groups: string[] } | undefined, condition = {}, options?: AccessOptions) {
  const access = new Access(user, options);
  const filters = [access.to(report).read, secureFilter(access, report, parseCondition(report, condition))];
  return Object.entries(rows)
    .filter(([, row]) => filters.every((filter) => evaluate(filter, row, report)))
    .map(([name]) => name);
}

describe('reading', () => {
  test("the ACLs of a user's groups and the visitor's add up", () => {
    expect(found(undefined)).toEqual(['open']);
    expect(found({ groups: ['Other'] })).toEqual(['open']);
    expect(found(ada)).toEqual(['own', 'team', 'open']);
  });

  test('a user without a team does not read the rows without one', () => {
    expect(found({ groups: ['Staff'] })).toEqual(['open']);
  });

  test('a server-wide filter narrows every ACL', () => {
    expect(found(ada, {}, { scopeOf: () => ({ team: { notEqual: 'public' } }) })).toEqual(['own', 'team']);
    expect(found(ada, {}, { scopeOf: () => undefined })).toEqual([]);
  });

  test('a rule that throws allows nothing, and is reported', () => {
    const errors: string[] = [];
    expect(found({ groups: ['Faulty'] }, {}, { onError: ({ message }) => errors.push(message) })).toEqual([
      'open',
    ]);
    expect(errors).toEqual(['A read rule of Report failed, so it allows nothing.']);
  });
});

describe('a filter', () => {
  test('takes a hidden field as null, row by row', () => {
    expect(found(ada, { cost: 5 })).toEqual(['own', 'open']);
    expect(found(ada, { cost: { isNull: true } })).toEqual(['team']);
    expect(found(ada, { not: { cost: 5 } })).toEqual(['team']);
  });

  test('does not reach rows that may not be read', () => {
    expect(found(ada, { writer: { team: 'red' } })).toEqual(['own', 'open']);
  });

  test('does not pass through a hidden reference', () => {
    expect(found({ groups: ['Hr'] }, { writer: {} })).toEqual([]);
    expect(found({ groups: ['Hr', 'Frozen'] }, { writer: {} })).toHaveLength(4);
  });
});

describe('rights', () => {
  test('on a row follow from the ACLs that hold for it', () => {
    const on = (row: object) => new Access(ada).estimateRights(report, { ...row });
    expect(on(rows.own)).toEqual({ update: true, delete: true, readOnlyFields: [], hiddenFields: [] });
    expect(on(rows.team)).toEqual({
      update: true,
      delete: false,
      readOnlyFields: ['team'],
      hiddenFields: ['cost'],
    });
    expect(on({ ...rows.open, writerId: 2 })).toMatchObject({
      update: false,
      hiddenFields: ['cost', 'writerId'],
    });
  });

  test('on an entity say what is possible for some row', () => {
    const of = (user?: { groups: string[] }) => new Access(user).to(report).rights;
    expect(of(ada)).toMatchObject({ read: true, create: true, update: true, delete: true, hiddenFields: [] });
    expect(of()).toMatchObject({
      read: true,
      create: false,
      update: false,
      hiddenFields: ['cost', 'writerId'],
    });
    expect(of({ groups: ['Frozen'] })).toMatchObject({ read: true, update: false });
    expect(new Access(undefined).to(person).rights).toMatchObject({ read: false, create: false });
  });

  test("to another user's sign-in details need grantsGroups for all of their groups", () => {
    const locked = (user: typeof ada, row: object) =>
      new Access(user).estimateRights(person, { ...row }).readOnlyFields;
    const hr = { id: 9, team: 'red', groups: ['Hr'] };
    expect(locked(hr, ada)).toEqual([]);
    expect(locked(hr, { id: 2, groups: ['Staff', 'Hr'] })).toEqual(['email', 'password']);
    expect(locked(ada, ada)).toEqual(['password', 'groups']);
  });
});
