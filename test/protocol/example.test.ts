import { afterAll, expect, test } from 'vitest';
import {
  EmployeeEntity,
  LeaveApplicationEntity,
  models,
  ProjectEntity,
  TaskEntity,
} from '../../example/models/index.js';
import { accounts } from '../../example/server/accounts.js';
import { startExampleServer } from '../support/startExample.js';

const app = await startExampleServer();
afterAll(() => app.close());
const [admin, employee, reviewer] = await Promise.all([
  app.signIn(accounts.admin.email),
  app.signIn(accounts.employee.email),
  app.signIn(accounts.reviewer.email),
]);

test('the seed gives a few hundred rows, and the same ones each time', async ({ onTestFinished }) => {
  const other = await startExampleServer();
  onTestFinished(other.close);
  const rowsOf = async ({ system }: typeof app) =>
    (await Promise.all(models.map((model) => system.get(model as typeof TaskEntity))))
      .flat()
      .map((row) => ({ ...row, created: 0, modified: 0, image: 0 }));
  const rows = await rowsOf(app);
  expect(rows.length).toBeGreaterThan(300);
  expect(await rowsOf(other)).toEqual(rows);
});

test("an employee edits their department's projects, without budgets, and cannot move one", async () => {
  const { projectEntitys } = await employee.data('{ projectEntitys { id budget department { name } } }');
  expect(projectEntitys).toEqual(
    Array.from({ length: 12 }, () => ({
      id: expect.any(String),
      budget: null,
      department: { name: 'Engineering' },
    })),
  );
  const [foreign] = await app.system.get(ProjectEntity, { where: { department: { name: 'Sales' } } });
  const update = (values: object) =>
    employee.errorCode(
      'mutation ($rows: [ProjectEntityInput]) { updateProjectEntity(projectEntitys: $rows) { id } }',
      { rows: [{ id: projectEntitys[0].id, ...values }] },
    );
  expect(await update({ teamSize: 20 })).toBeUndefined();
  expect(await update({ departmentId: foreign?.departmentId })).toBe('FORBIDDEN');
  expect(await update({ id: foreign?.id, teamSize: 20 })).toBe('NOT_FOUND');
});

test('a reviewer decides on leave, but cannot reword it or become its applicant', async () => {
  const [leave] = await app.system.get(LeaveApplicationEntity, {
    where: { applicant: { email: accounts.employee.email } },
  });
  const update = (client: typeof admin, values: object) =>
    client.errorCode(
      'mutation ($rows: [LeaveApplicationEntityInput]) { updateLeaveApplicationEntity(leaveApplicationEntitys: $rows) { id } }',
      { rows: [{ id: leave?.id, ...values }] },
    );
  expect(await update(reviewer, { status: 'APPROVED' })).toBeUndefined();
  expect(await update(reviewer, { justification: 'Reworded' })).toBe('FORBIDDEN');
  expect(await update(reviewer, { applicantId: leave?.reviewerId })).toBe('FORBIDDEN');
  expect(await update(employee, { justification: 'Reworded' })).toBeUndefined();
  expect(await update(employee, { lastDay: '2000-01-01' })).toBe('VALIDATION');
});

test('/api/region/fetch needs a sign-in, and leaves out the systems that the caller may not read', async () => {
  const classifiedFor = async (client: typeof admin) => {
    const { body } = await client.rest('GET', '/api/region/fetch');
    expect(body).toHaveLength(5);
    return new Set(
      body.flatMap((region: { solarSystems: { isClassified: boolean }[] }) =>
        region.solarSystems.map((system) => system.isClassified),
      ),
    );
  };
  expect(await classifiedFor(admin)).toEqual(new Set([false, true]));
  expect(await classifiedFor(employee)).toEqual(new Set([false]));
  expect((await app.visitor.rest('GET', '/api/region/fetch')).status).toBe(401);
});

test('employeeSummary averages only the salaries that the caller may see', async () => {
  const [emil] = await app.system.get(EmployeeEntity, { where: { email: accounts.employee.email } });
  const team = await app.system.get(EmployeeEntity, { where: { departmentId: emil?.departmentId } });
  const average = team.reduce((sum, { salary }) => sum + Number(salary), 0) / team.length;
  const summaryFor = async (client: typeof admin) =>
    (await client.data('{ employeeSummary { departmentId headcount averageSalary } }')).employeeSummary;

  const engineering = { departmentId: emil?.departmentId, headcount: 10 };
  expect(await summaryFor(admin)).toContainEqual({ ...engineering, averageSalary: average });
  const seen = await summaryFor(employee);
  expect(seen).toHaveLength(6);
  expect(seen.filter(({ averageSalary }: { averageSalary: unknown }) => averageSalary !== null)).toEqual([
    { ...engineering, averageSalary: Number(emil?.salary) },
  ]);
});
