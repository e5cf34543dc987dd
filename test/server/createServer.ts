import type { UserModel } from '../../src/model/UserModel.js';
import { requirePackages } from './node/requirePackages.js';
import type { AnyServerOptions, ServerOptions } from './options.js';
import type { Server } from './Server.js';

/**
 * Makes the tables, the GraphQL schema and the routes for some models. `U` is the app's user class, as `filters`,
 * resolvers and routes get it.
 *
 * @example
 * const server = await createServer({ models, database: 'data/app.db' });
 * await server.system.create(Employee, [{ email, password, groups: ['Admin'] }]);
 * const { url } = await server.listen({ port: 3000 });
 */
export async function createServer<U = UserModel>(options: ServerOptions<U>): Promise<Server> {
  requirePackages([options.database, ...Object.values(options.databases ?? {})]);
  const { nodeServer } = await import('./node/nodeServer.js');
  return nodeServer(options as AnyServerOptions);
}
