import type { StoryContext } from '@storybook/react-vite';
import { pageServer } from '../.storybook/server/pageServer.js';
import { EmployeeEntity, models, ProjectEntity } from '../example/models/index.js';
import { accounts } from '../example/server/accounts.js';
import { describe } from '../src/model/EntityInfo.js';

/** A build shortens the names of classes. */
const nameOf = (model: object) => describe(model).name;

/** A control that offers the example's classes by name. */
export const modelControl = {
  control: 'select' as const,
  options: models.map(nameOf),
  mapping: Object.fromEntries(models.map((model) => [nameOf(model), model])),
};

/** A loader for the ids of a project that the employee may edit, of its department, and of the employee. */
export async function loadIds() {
  const { system } = (await pageServer()).server;
  const [employee] = await system.get(EmployeeEntity, { where: { email: accounts.employee.email } });
  const [project] = await system.get(ProjectEntity, { where: { name: 'Billing API' } });
  return { ':project': project?.id, ':department': project?.departmentId, ':employee': employee?.id };
}

export const idControl = {
  control: 'text' as const,
  description:
    'A row’s id. In this story, `:project`, `:department` and `:employee` stand for rows of the example.',
};

export const idOf = (given: unknown, { loaded }: Pick<StoryContext, 'loaded'>): string =>
  String(loaded[String(given)] ?? given);

export const UNKNOWN_ID = '00000000-0000-7000-8000-000000000000';
