import { attachBackend } from '../model/connection.js';
import { createDataSource, type DataSourceOptions } from './createDataSource.js';
import type { Credentials, DataSource, User } from './DataSource.js';

export interface Connection {
  readonly dataSource: DataSource;
  /** Rejects with `UNAUTHENTICATED` for wrong credentials. */
  signIn(this: void, credentials: Credentials): Promise<User | undefined>;
  signOut(this: void): Promise<void>;
  /** Ends requests in flight. Models go back to the connection before this one, if there was any. */
  disconnect(this: void): void;
}

/**
 * Lets models load and save themselves outside React, in a page or in a Node script.
 *
 * @example
 * const connection = connect({ url: 'http://localhost:3000/api' });
 * await connection.signIn({ username: 'ada@example.com', password });
 * const projects = await Project.fetch({ where: { status: 'OPEN' } });
 */
export function connect(options: DataSourceOptions = {}): Connection {
  const dataSource = createDataSource(options);
  const detach = attachBackend(dataSource);
  return {
    dataSource,
    signIn: async (credentials) => (await dataSource.signIn(credentials)).user,
    async signOut() {
      await dataSource.signOut();
      dataSource.reset();
    },
    disconnect() {
      detach();
      dataSource.reset();
    },
  };
}
