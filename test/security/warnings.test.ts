import { attribute, belongsTo, entity, Model, UserModel, type Acl } from 'entity-admin/model';
import { createServer } from 'entity-admin/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serverOptions } from '../../example/server/serverOptions.js';

type Options = Partial<Parameters<typeof createServer<Staff>>[0]>;

abstract class Staff extends UserModel {
  @attribute() tenantId?: string;
  @attribute() region?: string;
  @attribute() rank?: string;

  get home() {
    return { region: this.region };
  }
}

async function warningsOf(options: object): Promise<string[]> {
  const warn = vi.spyOn(console, 'warn').mockReturnValue();
  onTestFinished(() => warn.mockRestore());
  warn.mockClear();
  await (await createServer({ models: [], database: ':memory:', ...options })).close();
  return warn.mock.calls.map(([text]) => String(text));
}

function start(userAcls: Acl<never, Staff>[], projectAcls: Acl<never, Staff>[], options: Options = {}) {
  @entity('User')
  class User extends Staff {
    static acls = userAcls;
    @belongsTo(() => User) managerId?: string;
  }
  @entity('Project')
  class Project extends Model {
    static acls = projectAcls;
    @attribute() tenantId?: string;
    @attribute() region?: string;
  }
  @entity('Task')
  class Task extends Model {}
  return warningsOf({ models: [User, Project, Task], ...options });
}

const sameTenant = (user: Staff) => ({ tenantId: user.tenantId });
const sameRegion = (user: Staff) => ({ region: user.region });
const editsSelf = { group: 'Staff', read: true, update: (user: Staff) => ({ id: user.id }) };
const readsRegion = { group: 'Staff', read: sameRegion };
const shared = () => true;

test('a filter on one entity alone gets a warning of the others, and of the attribute that it trusts', async () => {
  expect(await start([editsSelf], [], { filters: { Project: sameTenant } })).toEqual([
    expect.stringMatching(/no filter for User, Task,.*`User: \(\) => true`/),
    expect.stringMatching(/filters\.Project trusts the user's tenantId.*User\.acls\[0\].*"User\.tenantId"/),
  ]);
});

test('a filter on the user entity keeps users in their tenant, and a shared entity can be said to be so', async () => {
  const filters = { Project: sameTenant, User: sameTenant, Task: shared };
  expect(await start([editsSelf], [], { filters })).toEqual([]);
});

test.each<[string, object[], object[]]>([
  ['their own row', [editsSelf], [readsRegion]],
  ['every row', [{ group: 'Staff', update: true }], [readsRegion]],
  ["another group's ACL", [editsSelf], [{ ...readsRegion, group: 'Sales' }]],
  ['signing up', [{ isVisitorAcl: true, create: true, grantsGroups: ['Staff'] }], [readsRegion]],
  ['a few values', [{ ...editsSelf, updateTo: () => ({ region: { in: ['n', 's'] } }) }], [readsRegion]],
  ['a getter', [editsSelf], [{ group: 'Staff', read: (user: Staff) => user.home }]],
  [
    'a branch',
    [{ ...editsSelf, readOnlyFields: ['rank'] }],
    [{ group: 'Staff', read: (user: Staff) => user.rank === 'chief' && { region: user.region } }],
  ],
  [
    'a check',
    [editsSelf],
    [{ group: 'Staff', update: true, checkUpdate: (user: Staff) => user.region === 'n' }],
  ],
])('an attribute that users can set gets a warning: %s', async (_, userAcls, projectAcls) => {
  expect(await start(userAcls, projectAcls)).toEqual([expect.stringContaining('"User.region"')]);
});

test.each<[string, object[], object[], Options?]>([
  ['it is meant', [editsSelf], [readsRegion], { selfEditable: ['User.region'] }],
  ['it is read-only', [{ ...editsSelf, readOnlyFields: ['region'] }], [readsRegion]],
  ['it is hidden', [{ ...editsSelf, hiddenFields: ['region'] }], [readsRegion]],
  ['the rule holds it', [{ group: 'Staff', update: sameRegion }], [readsRegion]],
  [
    'they edit only others',
    [{ group: 'Staff', update: (user: Staff) => ({ managerId: user.id }) }],
    [readsRegion],
  ],
  [
    'they have the right anyway',
    [{ group: 'Admin', update: true }],
    [readsRegion, { group: 'Admin', read: true }],
  ],
  ['they give that group', [{ group: 'Admin', update: true, grantsGroups: ['Staff'] }], [readsRegion]],
  [
    'the filter exempts them',
    [{ group: 'Admin', update: true }],
    [],
    {
      filters: {
        Project: (user) => user.groups.includes('Admin') || { tenantId: user.tenantId },
        User: shared,
        Task: shared,
      },
    },
  ],
])('an attribute gets no warning where %s', async (_, userAcls, projectAcls, options) => {
  expect(await start(userAcls, projectAcls, options)).toEqual([]);
});

test('the example starts without a warning', async () => {
  expect(await warningsOf(serverOptions)).toEqual([]);
});

test.each<[object, RegExp]>([
  [{ selfEditable: ['User.colour'] }, /selfEditable\[0\] is "User.colour"/],
  [{ selfEditable: 'User.region' }, /selfEditable must be a list/],
  [{ poolSize: 0 }, /poolSize must be a whole number/],
  [{ poolSize: 1.5 }, /poolSize must be a whole number/],
  [{ poolSize: '4' }, /poolSize must be a whole number/],
  [{ frameAncestors: 'https://example.com' }, /frameAncestors must be a list/],
  ...['https://a.com; script-src *', 'https://a.com\n', 'a.com b.com', 'a.com,b.com', 'none', '', 7].map(
    (source): [object, RegExp] => [
      { frameAncestors: ['*', source] },
      /frameAncestors\[1\].*must be an origin/s,
    ],
  ),
])('start-up refuses %j', async (options, message) => {
  await expect(start([], [], options)).rejects.toThrow(message);
});

test('start-up takes origins and host sources as frameAncestors', async () => {
  const frameAncestors = ['*', 'https://*.example.com', 'http://localhost:5173', 'example.com:*'];
  expect(await start([], [], { frameAncestors, poolSize: 1 })).toEqual([]);
});
