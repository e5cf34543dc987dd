import type { EmployeeEntity } from './EmployeeEntity.js';

const rule = (user: EmployeeEntity) => ({ project: { departmentId: user.departmentId } });

/** An employee has full control of what belongs to a project of their own department. */
export const inOwnProject = { group: 'Employee', read: rule, create: rule, update: rule, delete: rule };
