import { createServer } from 'entity-admin/server';
import { createDatabase, isPostgres } from './createDatabase.js';
import { HttpClient } from './HttpClient.js';

export type TestServerOptions = Omit<Parameters<typeof createServer>[0], 'database'> & { database?: string };
export type TestServer = Awaited<ReturnType<typeof startServer>>;

/** The password that `signIn` and `bearer` try unless given another. */
export const PASSWORD = 'demo-password';

/**
 * A listening server on a fresh database: SQLite, or PostgreSQL in the `postgres` project. A `database` that is
 * given is used as it is, and outlives `close`.
 *
 * @example
 * const app = await startServer({ models });
 * afterAll(() => app.close());
 * await app.system.create(User, [{ email: 'ada@example.com', password: PASSWORD, groups: ['Admin'] }]);
 * const ada = await app.signIn('ada@example.com');
 * const { projects } = await ada.data('{ projects { id } }');
 */
export async function startServer(options: TestServerOptions) {
  const own = isPostgres && !options.database ? await createDatabase() : undefined;
  const database = options.database ?? own?.url ?? ':memory:';
  const server = await createServer({ ...options, database }).catch(async (error: unknown) => {
    await own?.drop();
    throw error;
  });
  const { url } = await server.listen({ port: 0 });
  return {
    server,
    system: server.system,
    url,
    database,
    visitor: new HttpClient(url),
    /** A client with a session cookie. */
    signIn: (email: string, password = PASSWORD) => new HttpClient(url).signIn(email, password),
    /** A client with a bearer token. */
    bearer: (email: string, password = PASSWORD) => new HttpClient(url).requestToken(email, password),
    close: async () => {
      await server.close();
      await own?.drop();
    },
  };
}
