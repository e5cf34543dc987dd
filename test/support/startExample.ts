import { seed } from '../../example/server/seed.js';
import { serverOptions } from '../../example/server/serverOptions.js';
import { buildApp } from './buildApp.js';
import { startServer, type TestServer, type TestServerOptions } from './startServer.js';

/** The example's server on a fresh, seeded database. Without `staticDir` it serves the API alone. */
export async function startExampleServer(options: Partial<TestServerOptions> = {}): Promise<TestServer> {
  const app = await startServer({ ...serverOptions, ...options });
  await seed(app.system);
  return app;
}

/** The whole example, with its production build, on a fresh, seeded database. */
export async function startExample(options: Partial<TestServerOptions> = {}): Promise<TestServer> {
  return startExampleServer({ staticDir: await buildApp('example/index.html'), ...options });
}
