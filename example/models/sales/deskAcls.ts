import { adminAcl } from '../adminAcl.js';

/** Sales and the warehouse read everything in the sales section, and `keeper` also changes it. */
export const deskAcls = (keeper: 'Sales' | 'Warehouse') => [
  adminAcl,
  { group: 'Sales', read: true },
  { group: 'Warehouse', read: true },
  { group: keeper, create: true, update: true, delete: true },
];
