import type { ApolloClient } from '@apollo/client';
import { ServerError, ServerParseError } from '@apollo/client/errors';
import { ApolloLink } from '@apollo/client/link';
import { BaseHttpLink } from '@apollo/client/link/http';
import type { DocumentNode } from 'graphql';
import { tap } from 'rxjs';
import { EntityError } from '../../query/EntityError.js';
import { errorOf, errorOfBody } from './errorOf.js';
import type { Http } from './Http.js';

export interface Graphql {
  /** Runs one operation and gives its `data`. Any GraphQL error rejects. */
  <Data>(text: string, variables?: object, signal?: AbortSignal): Promise<Data>;
  /** Gives the whole result, where a part may have failed. */
  execute(text: string, variables?: object, signal?: AbortSignal): Promise<GraphqlResult>;
}

export interface GraphqlResult {
  data?: unknown;
  errors?: readonly unknown[];
}

export function dataOf<Data>({ data, errors }: GraphqlResult, status = 200): Data {
  if (errors?.length || !data) throw errorOf(errors, status);
  return data as Data;
}

/** Our own link reads only an operation's kind and name, and sends its text. That keeps the parser out of the page. */
function outlineOf(text: string): DocumentNode {
  const [, operation = 'query', name] = /^\s*(query|mutation)\s*(\w+)?/.exec(text) ?? [];
  const definition = { kind: 'OperationDefinition', operation, name: name && { kind: 'Name', value: name } };
  return {
    kind: 'Document',
    definitions: [definition],
    loc: { source: { body: text } },
  } as unknown as DocumentNode;
}

/** Apollo takes any answer of the type `application/graphql-response+json` for a result, whatever its status. */
const checkStatus = new ApolloLink((operation, forward) =>
  forward(operation).pipe(
    tap(({ data, errors }) => {
      const { status = 200 } = (operation.getContext().response ?? {}) as Partial<Response>;
      if (status >= 300 && !data) throw errorOf(errors, status);
    }),
  ),
);

function translate(error: unknown): unknown {
  if (ServerError.is(error)) return errorOfBody(error.bodyText, error.statusCode);
  if (!ServerParseError.is(error)) return error;
  if (error.statusCode >= 300) return errorOf([], error.statusCode);
  return new EntityError('INTERNAL', `${error.response.url} does not answer with JSON. Check the url.`, {
    cause: error,
  });
}

/**
 * Sends operations down an Apollo link: the host's, with its authentication and retries, or a plain one to `path`.
 * No cache is read or written, so a host's stays as it is and ours need not be shipped.
 */
export function createGraphql(http: Http, path: string, client: ApolloClient | undefined): Graphql {
  const ownLink = new BaseHttpLink({
    uri: http.url + path,
    credentials: http.credentials,
    includeUnusedVariables: true,
    print: ({ loc }) => loc?.source.body ?? '',
  });
  const execute: Graphql['execute'] = (text, variables = {}, own) =>
    http.guard(own, async (signal) => {
      const defaults = client?.defaultContext;
      const context = { ...defaults, headers: { ...defaults?.headers, ...(await http.headers()) } };
      const query = client ? (await import('./parseDocument.js')).parseDocument(text) : outlineOf(text);
      signal.throwIfAborted();
      return new Promise<GraphqlResult>((resolve, reject) => {
        const abort = () => subscription.unsubscribe();
        const subscription = ApolloLink.execute(
          checkStatus.concat(client?.link ?? ownLink),
          { query, variables, context },
          // Only a host's links ever ask an operation for its client.
          { client: client as ApolloClient },
        ).subscribe({ next: resolve, error: (error) => reject(translate(error)) });
        signal.addEventListener('abort', abort);
        subscription.add(() => {
          signal.removeEventListener('abort', abort);
          reject(new Error('The request ended without a result.'));
        });
      });
    });
  const run = async <Data>(text: string, variables?: object, signal?: AbortSignal) =>
    dataOf<Data>(await execute(text, variables, signal));
  return Object.assign(run, { execute });
}
