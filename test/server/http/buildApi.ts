import { Hono } from 'hono';
import { EntityError } from '../../../src/query/EntityError.js';
import { Throttled } from '../auth/throttle.js';
import type { Core } from '../Core.js';
import { extensionsOf, safeError, STATUS_OF } from '../errors.js';
import type { Operations } from '../graphql/Operations.js';
import { addAccountRoutes } from './accountRoutes.js';
import { json, type Api, type ApiContext, type ApiEnv } from './Api.js';
import { addCsvRoutes } from './csvRoutes.js';
import { addCustomRoutes } from './customRoutes.js';
import { addFileRoutes } from './fileRoutes.js';
import { addGraphqlRoute } from './graphqlRoute.js';
import { addRestRoutes } from './restRoutes.js';

/** Errors have GraphQL's shape at every door, so that a client needs one way to read them. */
function refuse(c: ApiContext, error: EntityError): Response {
  if (error instanceof Throttled) c.header('retry-after', String(error.retryAfterSeconds));
  const status = error instanceof Throttled ? 429 : STATUS_OF[error.code];
  return json(c, { errors: [{ message: error.message, extensions: extensionsOf(error) }] }, status);
}

export function buildApi(core: Core, operations: Operations): Api {
  const api = new Hono<ApiEnv>();
  api.onError((error, c) => refuse(c, safeError(error, core.onError)));
  api.notFound((c) => refuse(c, new EntityError('NOT_FOUND', 'Not found')));
  // The app's own routes come first, so that they can stand in for generated ones.
  addCustomRoutes(api, core);
  addGraphqlRoute(api, core, operations);
  addAccountRoutes(api, core);
  addCsvRoutes(api, core);
  addRestRoutes(api, core);
  addFileRoutes(api, core);
  return api;
}
