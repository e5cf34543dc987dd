import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { basename, extname, join } from 'node:path';
import pg from 'pg';
import { createDatabase, runOnPostgres } from '../support/createDatabase.js';

export interface PostGraphileSetup {
  /** The tables and their rows. */
  sql: string;
  /** Default: the cluster of the `postgres` project. */
  cluster?: string;
  /** Adds the simplify inflector, filters and sorting on relations, and dynamic JSON. */
  isTuned?: boolean;
  /** More of PostGraphile's own options. */
  options?: object;
}

const CONTENT_TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css' };

const require = createRequire(import.meta.url);

/** The real PostGraphile on a fresh database. The headers `X-Role` and `X-User` stand in for a JWT's claims. */
export async function startPostGraphile({ sql, cluster, isTuned = false, options }: PostGraphileSetup) {
  if (!existsSync(new URL('node_modules/postgraphile', import.meta.url)))
    throw new Error('PostGraphile is not installed. Run: npm ci --prefix test/postgraphile');
  const database = await createDatabase(cluster);
  await runOnPostgres(database.url, sql);
  const pool = new pg.Pool({ connectionString: database.url }).on('error', () => undefined);
  const handler = require('postgraphile').postgraphile(pool, 'public', {
    appendPlugins: [
      require('postgraphile-plugin-connection-filter'),
      ...(isTuned
        ? [
            require('@graphile-contrib/pg-simplify-inflector'),
            require('@graphile-contrib/pg-order-by-related'),
          ]
        : []),
    ],
    graphileBuildOptions: { connectionFilterRelations: isTuned },
    dynamicJson: isTuned,
    disableQueryLog: true,
    // Without it, a schema that cannot be built ends the process.
    retryOnInitFail: () => false,
    pgSettings: ({ headers }) => ({ role: headers['x-role'], 'app.user': headers['x-user'] }),
    ...options,
  });
  await handler.getGraphQLSchema();

  let staticDir = '';
  let requests = 0;
  const server = createServer((request, response) => {
    const path = request.url ?? '';
    if (path === '/graphql') requests++;
    handler(request, response, () => {
      const file = path.startsWith('/assets/') ? join('assets', basename(path)) : 'index.html';
      response.setHeader('Content-Type', CONTENT_TYPES[extname(file)] ?? 'text/html');
      readFile(join(staticDir, file)).then(
        (bytes) => response.end(bytes),
        () => response.writeHead(404).end(),
      );
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    url: `${origin}/graphql`,
    sql: (text: string, values?: unknown[]) => runOnPostgres(database.url, text, values),
    /** Serves a built app beside the endpoint. */
    serve: (folder: string) => (staticDir = folder),
    requestCount: () => requests,
    async close() {
      server.closeAllConnections();
      server.close();
      await pool.end();
      await database.drop();
    },
  };
}
