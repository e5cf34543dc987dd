import type { CrudService } from 'entity-admin/model';
import { EmployeeEntity } from '../models/index.js';

/** A custom query. Its service is the caller's, so salaries that they may not see stay out of the average. */
export const employeeSummary = {
  typeDefs: `
    type EmployeeSummary { departmentId: ID, headcount: Int!, averageSalary: Float }
    extend type Query { employeeSummary: [EmployeeSummary!]! }
  `,
  resolvers: {
    Query: {
      async employeeSummary(_parent: unknown, _args: unknown, { service }: { service: CrudService }) {
        const departments = await service.aggregate(EmployeeEntity, {
          groupBy: ['departmentId'],
          average: ['salary'],
        });
        return departments.map(({ group, count, average }) => ({
          departmentId: group.departmentId,
          headcount: count,
          averageSalary: average.salary,
        }));
      },
    },
  },
};
