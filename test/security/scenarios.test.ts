import { attribute, belongsTo, entity, Model, type Acl } from 'entity-admin/model';
import { describe, expect, test } from 'vitest';
import {
  DepartmentEntity,
  EmployeeEntity,
  LeaveApplicationEntity,
  models,
  ProjectEntity,
  RegionEntity,
  SolarSystemEntity,
} from '../../example/models/index.js';
import { serverOptions } from '../../example/server/serverOptions.js';
import { startCast } from './cast/startCast.js';

const theirOwn = (user: EmployeeEntity) => ({ or: [{ owner: user.id }, { applicantId: user.id }] });
const theyReview = (user: EmployeeEntity) => ({ reviewerId: user.id });

/** The example's leave application, with a check in place of `readOnlyFields`. */
@entity('CheckedLeave')
class CheckedLeave extends Model {
  static acls: Acl<CheckedLeave, EmployeeEntity>[] = [
    { group: 'Employee', read: theirOwn, create: true, update: theirOwn, delete: theirOwn },
    {
      group: 'Employee',
      read: theyReview,
      update: theyReview,
      checkUpdate: (_user, changes) =>
        changes.every(
          ({ before, after }) =>
            before?.justification === after?.justification && before?.applicantId === after?.applicantId,
        ) || 'A reviewer cannot change the justification or the applicant.',
    },
  ];

  @attribute() justification?: string;
  @attribute() status?: string;
  @belongsTo(() => EmployeeEntity) applicantId?: string;
  @belongsTo(() => EmployeeEntity) reviewerId?: string;
}

const app = await startCast({ ...serverOptions, models: [...models, CheckedLeave] });
const { visitor } = app;
const [sales, legal] = [
  await app.add(DepartmentEntity, { name: 'Sales' }),
  await app.add(DepartmentEntity, { name: 'Legal' }),
];
const hire = (group: string, departmentId?: string) =>
  app.hire(EmployeeEntity, [group], { firstName: 'A', lastName: 'B', departmentId });
const [admin, employee, applicant, reviewer, drifter] = await Promise.all([
  hire('Admin'),
  hire('Employee', sales.id),
  hire('Employee', sales.id),
  hire('Employee', legal.id),
  hire('Employee'),
]);

describe('Departments', async () => {
  const ours = await app.add(ProjectEntity, { name: 'Ours', departmentId: sales.id, budget: '5' });
  const theirs = await app.add(ProjectEntity, { name: 'Theirs', departmentId: legal.id });

  test("an employee sees only their department's projects, and what they may do to them", async () => {
    expect(await employee.list(ProjectEntity, 'name budget _can { update delete hiddenFields }')).toEqual([
      { name: 'Ours', budget: null, _can: { update: true, delete: false, hiddenFields: ['budget'] } },
    ]);
    expect(await employee.list(DepartmentEntity, 'name projects { name }')).toEqual([
      { name: 'Sales', projects: [{ name: 'Ours' }] },
      { name: 'Legal', projects: [] },
    ]);
    expect([await drifter.list(ProjectEntity), await visitor.list(ProjectEntity)]).toEqual([[], []]);
  });

  test("an employee edits their department's projects, and no others", async () => {
    expect(await employee.update(ProjectEntity, { id: ours.id, teamSize: 4 })).toBe('done');
    expect(await employee.update(ProjectEntity, { id: theirs.id, teamSize: 4 })).toBe('NOT_FOUND');
    expect(await admin.column(ProjectEntity, 'teamSize')).toEqual([4, null]);
  });

  test('an employee cannot move a project, nor follow one into another department', async () => {
    const toLegal = { departmentId: legal.id };
    expect(await employee.update(ProjectEntity, { id: ours.id, ...toLegal })).toBe('FORBIDDEN');
    expect(await employee.update(ProjectEntity, { id: ours.id, department: { id: legal.id } })).toBe(
      'FORBIDDEN',
    );
    expect(await employee.update(ProjectEntity, { id: theirs.id, departmentId: sales.id })).toBe('NOT_FOUND');
    expect(await employee.update(EmployeeEntity, { id: employee.id, ...toLegal })).toBe('FORBIDDEN');
    expect(await admin.column(ProjectEntity, 'departmentId')).toEqual([sales.id, legal.id]);
  });

  test('an employee cannot create or delete a project', async () => {
    expect(await employee.create(ProjectEntity, { name: 'New', departmentId: sales.id })).toBe('FORBIDDEN');
    expect(await employee.delete(ProjectEntity, ours.id)).toBe('FORBIDDEN');
    expect(await admin.column(ProjectEntity)).toEqual(['Ours', 'Theirs']);
  });

  test('an admin does everything', async () => {
    const id = crypto.randomUUID();
    expect(await admin.create(ProjectEntity, { id, name: 'New', departmentId: sales.id })).toBe('done');
    expect(await admin.update(ProjectEntity, { id, departmentId: legal.id, budget: '7' })).toBe('done');
    expect(await app.stored(ProjectEntity, id)).toMatchObject({ departmentId: legal.id, budget: '7' });
    expect(await admin.delete(ProjectEntity, id)).toBe('done');
    expect(await app.stored(ProjectEntity, id)).toBeUndefined();
  });
});

describe.each([
  ['readOnlyFields', LeaveApplicationEntity as unknown as typeof CheckedLeave, /Justification/],
  ['checkUpdate', CheckedLeave, /^A reviewer cannot change the justification or the applicant\.$/],
])('Leave, with %s', (_, Leave, reason) => {
  const values = {
    justification: 'Moving',
    status: 'PENDING',
    applicantId: applicant.id,
    reviewerId: reviewer.id,
  };

  /** `employee` files it for the applicant. */
  async function file() {
    const id = crypto.randomUUID();
    expect(await employee.create(Leave, { id, ...values })).toBe('done');
    return id;
  }

  test.each([
    ['creator', employee],
    ['applicant', applicant],
  ])('the %s has full control', async (_role, actor) => {
    const id = await file();
    expect(await actor.update(Leave, { id, justification: 'Wedding' })).toBe('done');
    expect(await actor.column(Leave, 'justification', `id: "${id}"`)).toEqual(['Wedding']);
    expect(await actor.delete(Leave, id)).toBe('done');
  });

  test('the reviewer decides, also when the whole row is sent back', async () => {
    const id = await file();
    expect(await reviewer.update(Leave, { id, ...values, status: 'APPROVED' })).toBe('done');
    expect(await app.stored(Leave, id)).toMatchObject({ status: 'APPROVED' });
  });

  test('the reviewer cannot reword or delete it, and is told why', async () => {
    const id = await file();
    expect(await reviewer.update(Leave, { id, status: 'REJECTED', justification: 'None' })).toBe('FORBIDDEN');
    expect(reviewer.refusal?.message).toMatch(reason);
    expect(await reviewer.delete(Leave, id)).toBe('FORBIDDEN');
    expect(await app.stored(Leave, id)).toMatchObject(values);
  });

  test('the reviewer cannot get round that by becoming the applicant or the creator', async () => {
    const id = await file();
    const self = reviewer.id;
    expect(await reviewer.update(Leave, { id, applicantId: self })).toBe('FORBIDDEN');
    expect(await reviewer.update(Leave, { id, applicant: { id: self } })).toBe('FORBIDDEN');
    expect(await reviewer.update(Leave, { id, applicantId: self, justification: 'None' })).toBe('FORBIDDEN');
    expect(await reviewer.update(Leave, { id, owner: self })).toBe('done');
    expect(await reviewer.update(Leave, { id, justification: 'None' })).toBe('FORBIDDEN');
    expect(await app.stored(Leave, id)).toMatchObject({ ...values, owner: employee.id });
  });

  test('visitors and other employees have no access', async () => {
    const id = await file();
    expect([await visitor.list(Leave), await drifter.list(Leave)]).toEqual([[], []]);
    expect(await drifter.update(Leave, { id, status: 'APPROVED' })).toBe('NOT_FOUND');
    expect([
      await visitor.create(Leave, values),
      await visitor.update(Leave, { id, status: 'APPROVED' }),
      await visitor.delete(Leave, id),
    ]).toEqual(['UNAUTHENTICATED', 'UNAUTHENTICATED', 'UNAUTHENTICATED']);
  });
});

describe('Regions', () => {
  test.each([
    ['a visitor', visitor],
    ['a signed-in user', employee],
  ])('%s has full control of regions, which need a name', async (_, actor) => {
    const id = crypto.randomUUID();
    expect(await actor.create(RegionEntity, { id, name: ' ' })).toBe('VALIDATION');
    expect(await actor.create(RegionEntity, { id, name: 'Rim' })).toBe('done');
    expect(await actor.update(RegionEntity, { id, name: 'Core' })).toBe('done');
    expect(await actor.column(RegionEntity)).toEqual(['Core']);
    expect(await actor.delete(RegionEntity, id)).toBe('done');
  });

  test('control of a region gives none of its systems', async () => {
    const region = { name: 'Rim', solarSystems: [{ name: 'Smuggled', isClassified: false }] };
    expect(await visitor.create(RegionEntity, region)).toBe('UNAUTHENTICATED');
    expect([await app.system.count(RegionEntity), await app.system.count(SolarSystemEntity)]).toEqual([0, 0]);
  });

  test('the custom route needs a sign-in, and leaves out systems that the user may not read', async () => {
    await app.add(RegionEntity, {
      name: 'Rim',
      solarSystems: [{ name: 'Sol' }, { name: 'X', isClassified: true }],
    });
    const fetchAs = (actor: typeof visitor) => actor.rest('GET', '/api/region/fetch');
    expect((await fetchAs(admin)).body).toMatchObject([{ solarSystems: [{ name: 'Sol' }, { name: 'X' }] }]);
    expect((await fetchAs(employee)).body).toMatchObject([{ name: 'Rim', solarSystems: [{ name: 'Sol' }] }]);
    expect((await fetchAs(visitor)).status).toBe(401);
  });
});
