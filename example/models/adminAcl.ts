/** An admin does everything. */
export const adminAcl = { group: 'Admin', read: true, create: true, update: true, delete: true };
