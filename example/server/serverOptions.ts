import { models } from '../models/index.js';
import { employeeSummary } from './employeeSummary.js';
import { regionRoute } from './regionRoute.js';

/** All that `createServer` needs but a database. */
export const serverOptions = {
  models,
  groups: [{ name: 'Admin' }, { name: 'Employee' }, { name: 'Contractor', hasBackendAccess: false }],
  permissionsGroup: 'Admin',
  schema: employeeSummary,
  routes: [regionRoute],
};
