import { Account, loadReferenceRows, models } from '../../fixtures/companies.js';
import { PASSWORD, startServer, type TestServerOptions } from '../../support/startServer.js';

/** A server with the reference rows, an admin (ada@example.com) and a member of staff (sam@example.com). */
export async function startCompanies(options: Partial<TestServerOptions> = {}) {
  const app = await startServer({ models, ...options });
  const [ada, sam] = await app.system.create(Account, [
    { email: 'ada@example.com', password: PASSWORD, groups: ['Admin'] },
    { email: 'sam@example.com', password: PASSWORD, groups: ['Staff'] },
  ]);
  const reset = () => loadReferenceRows(app.system);
  await reset();
  return {
    ...app,
    ada,
    sam,
    reset,
    /** The ids that a list field with its arguments gives a visitor. */
    ids: async (field: string) => {
      const { rows } = await app.visitor.data(`{ rows: ${field} { id } }`);
      return rows.map(({ id }) => id);
    },
  };
}

export const NO_CHANGES = { added: {}, modified: {}, deleted: {} };
