import type { GraphiQLProps } from 'graphiql';
import { getOperationAST, OperationTypeNode, type ExecutionResult } from 'graphql';
import { createClient } from 'graphql-ws';

const ENDPOINT = new URL('../api/graphql', location.href).href;

const cookie = (name: string) => new RegExp(`(?:^|; )${name}=([^;]*)`).exec(document.cookie)?.[1];

/** Read for each request, as signing in again in another tab changes it. */
const xsrfHeader = () => ({ 'X-XSRF-TOKEN': cookie('entity_admin_xsrf') ?? cookie('XSRF-TOKEN') ?? '' });

export const fetcher: GraphiQLProps['fetcher'] = (request, { headers: typed, documentAST } = {}) => {
  const own = { ...xsrfHeader(), ...(typed as Record<string, string>) };
  const operation = documentAST && getOperationAST(documentAST, request.operationName)?.operation;
  if (operation === OperationTypeNode.SUBSCRIPTION) {
    const socket = createClient({ url: ENDPOINT.replace(/^http/, 'ws'), connectionParams: own });
    return socket.iterate(request) as AsyncIterable<ExecutionResult>;
  }
  const headers = { 'Content-Type': 'application/json', ...own };
  return fetch(ENDPOINT, { method: 'POST', headers, body: JSON.stringify(request) }).then(
    (response) => response.json() as Promise<ExecutionResult>,
  );
};
