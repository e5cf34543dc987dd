import { models } from '../models/index.js';
import { employeeSummary } from './employeeSummary.js';
import { orderHooks } from './orderHooks.js';
import { regionRoute } from './regionRoute.js';

/** All that `createServer` needs but a database. */
export const serverOptions = {
  models,
  groups: [
    { name: 'Admin' },
    { name: 'Employee' },
    { name: 'Sales' },
    { name: 'Warehouse' },
    { name: 'Contractor', hasBackendAccess: false },
  ],
  hooks: [orderHooks],
  permissionsGroup: 'Admin',
  schema: employeeSummary,
  routes: [regionRoute],
};
