import { getOperationAST, OperationTypeNode } from 'graphql';
import { badQuery } from '../../src/query/EntityError.js';
import { accessWarnings } from './auth/accessWarnings.js';
import { Core } from './Core.js';
import { Context } from './graphql/Context.js';
import { Operations, toThrown, type OperationRequest } from './graphql/Operations.js';
import type { Api } from './http/Api.js';
import { buildApi } from './http/buildApi.js';
import { openDatabases } from './openDatabases.js';
import type { AnyServerOptions } from './options.js';
import type { Platform } from './Platform.js';
import type { ExecuteOptions, Server } from './Server.js';
import { callerOf, SYSTEM } from './service/Caller.js';
import { crudService } from './service/crudService.js';
import { Meter } from './service/Meter.js';
import { Scope } from './service/Scope.js';

export interface Assembly {
  core: Core;
  operations: Operations;
  api: Api;
  server: Omit<Server, 'listen'>;
}

async function executeInProcess(
  operations: Operations,
  scope: Scope,
  request: OperationRequest,
): Promise<unknown> {
  const prepared = operations.prepare(request, new Context(scope));
  if (
    'document' in prepared &&
    getOperationAST(prepared.document, request.operationName)?.operation === OperationTypeNode.SUBSCRIPTION
  ) {
    throw badQuery('execute runs queries and mutations. A subscription needs a socket.');
  }
  const { data, errors = [] } =
    'document' in prepared ? await operations.execute(prepared) : { data: undefined, errors: prepared };
  const thrown = errors.map(toThrown);
  if (thrown.length > 1) throw new AggregateError(thrown, thrown.map(({ message }) => message).join('\n'));
  if (thrown[0]) throw thrown[0];
  // The same plain data as a client gets.
  return JSON.parse(JSON.stringify(data));
}

/** The server without its sockets, on any platform. Mistakes in the models and options show before a database is touched. */
export async function assemble(options: AnyServerOptions, platform: Platform): Promise<Assembly> {
  const core = new Core(options, platform, crudService);
  const operations = new Operations(core);
  const api = buildApi(core, operations);
  await openDatabases(core);
  for (const warning of accessWarnings(core)) console.warn(`entity-admin: ${warning}`);
  const server: Assembly['server'] = {
    system: crudService(new Scope(core, SYSTEM)),
    as: (user) => crudService(new Scope(core, callerOf(core, user))),
    async execute<Data>(query: string, { user, variables, operationName }: ExecuteOptions = {}) {
      const scope = new Scope(core, callerOf(core, user), { meter: new Meter(core.limits) });
      return (await executeInProcess(operations, scope, { query, variables, operationName })) as Data;
    },
    fetch: async (request) => api.fetch(request),
    close: () => core.close(),
  };
  return { core, operations, api, server };
}
