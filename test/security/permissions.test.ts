import { expect, test } from 'vitest';
import { DepartmentEntity, EmployeeEntity, ProjectEntity } from '../../example/models/index.js';
import { serverOptions } from '../../example/server/serverOptions.js';
import type { Explanation, PermissionMatrix } from '../../src/security/permissions.js';
import { openFilters } from '../support/openFilters.js';
import { startCast } from './cast/startCast.js';
import { Draw } from './random/Draw.js';
import { Oracle } from './random/oracle.js';
import { startWorld } from './random/startWorld.js';
import { KINDS } from './random/world.js';

const app = await startCast({
  ...serverOptions,
  permissionsGroup: 'Auditor',
  filters: {
    ...openFilters(serverOptions.models),
    ProjectEntity: (user) => user.groups.includes('Admin') || { status: { notEqual: 'DONE' } },
  },
});
const sales = await app.add(DepartmentEntity, { name: 'Sales' });
const legal = await app.add(DepartmentEntity, { name: 'Legal' });
const ours = await app.add(ProjectEntity, { name: 'Ours', departmentId: sales.id });
const done = await app.add(ProjectEntity, { name: 'Done', departmentId: sales.id, status: 'DONE' });
const theirs = await app.add(ProjectEntity, { name: 'Theirs', departmentId: legal.id });
const hire = (...groups: string[]) =>
  app.hire(EmployeeEntity, groups, { firstName: 'A', lastName: 'B', departmentId: sales.id });
const [auditor, junior, admin, employee] = await Promise.all([
  hire('Auditor', 'Admin'),
  hire('Auditor', 'Employee'),
  hire('Admin'),
  hire('Employee'),
]);

const EXPLAIN = `query ($entity: String! = "ProjectEntity", $action: String!, $id: ID, $userId: ID) {
  _explain(entity: $entity, action: $action, id: $id, userId: $userId)
}`;
const explain = async (action: string, id?: string, userId?: string): Promise<Explanation> =>
  (await auditor.data(EXPLAIN, { action, id, userId }))._explain;

test('only the named group may ask about permissions, and the session says so', async () => {
  const question = { action: 'read', id: ours.id };
  for (const [actor, code] of [
    [admin, 'FORBIDDEN'],
    [app.visitor, 'UNAUTHENTICATED'],
    [auditor, undefined],
  ] as const) {
    expect([await actor.errorCode('{ _permissions }'), await actor.errorCode(EXPLAIN, question)]).toEqual([
      code,
      code,
    ]);
    expect((await actor.data('{ _session }'))._session.lacks.includes('permissions')).toBe(
      code !== undefined,
    );
  }
});

test('the matrix has every ACL, with its conditions as phrases', async () => {
  const { groups, entities }: PermissionMatrix = (await auditor.data('{ _permissions }'))._permissions;
  expect([groups, entities.length]).toEqual([
    ['Admin', 'Employee', 'Sales', 'Warehouse', 'Contractor'],
    serverOptions.models.length,
  ]);
  const sameDepartment = {
    kind: 'compare',
    subject: 'Department',
    comparison: 'equal',
    values: [{ kind: 'userAttribute', label: 'Department' }],
  };
  expect(entities.find(({ name }) => name === 'ProjectEntity')).toMatchObject({
    scope: { kind: 'dependsOnUser' },
    acls: [
      { group: 'Admin', delete: { kind: 'always' } },
      {
        group: 'Employee',
        read: sameDepartment,
        update: sameDepartment,
        delete: { kind: 'never' },
        hiddenFields: ['Budget'],
      },
    ],
  });
  expect(entities.find(({ name }) => name === 'RegionEntity')?.acls).toMatchObject([{ group: null }]);
});

test.each([
  ['update', 'their own project', ours.id, { allowed: true, isReadable: true, isInScope: true }, 'allows'],
  [
    'update',
    "another department's",
    theirs.id,
    { allowed: false, isReadable: false, isInScope: true },
    'conditionFails',
  ],
  [
    'read',
    'a filtered project',
    done.id,
    { allowed: false, isReadable: false, isInScope: false },
    'conditionFails',
  ],
  ['delete', 'their own project', ours.id, { allowed: false, isReadable: true }, 'noRule'],
  ['create', 'a project', undefined, { allowed: false }, 'noRule'],
])('_explain says why an employee may or may not %s %s', async (action, _, id, verdict, outcome) => {
  expect(await explain(action, id, employee.id)).toMatchObject({
    ...verdict,
    acls: [
      { group: 'Admin', outcome: 'notMember' },
      { group: 'Employee', outcome },
    ],
  });
});

test('_explain without a user speaks of a visitor', async () => {
  expect(await explain('read', ours.id)).toMatchObject({
    allowed: false,
    acls: [{ outcome: 'notMember' }, { outcome: 'notMember' }],
  });
});

test('_explain tells nothing of a row that the asker may not read', async () => {
  const ask = (id: string) => junior.graphql(EXPLAIN, { action: 'read', id, userId: admin.id });
  expect(await ask(theirs.id)).toEqual(await ask(crypto.randomUUID()));
  expect((await ask(ours.id)).data._explain.allowed).toBe(true);
});

test('_explain agrees with the oracle on who reads a row, under random rules', async () => {
  const draw = new Draw('explain');
  const world = draw.world({ hasVisitorAcls: true });
  const nothing = { create: false, update: false, delete: false, hiddenFields: [], readOnlyFields: [] };
  for (const kind of KINDS) world.acls[kind].push({ group: 'Auditor', read: true, ...nothing });
  const { server, auditor: asker } = await startWorld(world);
  const verdicts = new Set<boolean>();
  for (let round = 0; round < 40; round++) {
    const [user, entity] = [draw.user(world), draw.pick(KINDS)];
    const row = draw.pick(world.tables[entity]);
    const variables = { entity, action: 'read', id: row.id, userId: user?.id };
    const { _explain } = await server.execute<{ _explain: Explanation }>(EXPLAIN, { user: asker, variables });
    expect(_explain.allowed).toBe(new Oracle(world, user).hiddenOn(entity, row) !== undefined);
    verdicts.add(_explain.allowed);
  }
  expect(verdicts.size).toBe(2);
});
