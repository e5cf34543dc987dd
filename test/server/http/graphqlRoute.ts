import { GraphQLError } from 'graphql';
import { createHandler, type RequestParams } from 'graphql-http';
import { badQuery } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';
import { Context } from '../graphql/Context.js';
import type { Operations } from '../graphql/Operations.js';
import { headerOf, PRIVATE_HEADERS, type Api, type ApiContext } from './Api.js';
import { authenticate } from './authenticate.js';
import { isMultipart, limitAnyBody, parseJson, readForm, readText } from './body.js';

/** The three usual parts, and a part for each file, named by the id that stands for it in the variables. */
async function readMultipart(
  c: ApiContext,
): Promise<{ body: Record<string, unknown>; uploads: Map<string, File> }> {
  const body: Record<string, unknown> = {};
  const uploads = new Map<string, File>();
  for (const [name, value] of await readForm(c)) {
    if (!['query', 'variables', 'operationName'].includes(name)) {
      if (typeof value === 'string')
        throw badQuery(`The part "${name.slice(0, 60)}" needs a file name to count as a file.`);
      uploads.set(name.toLowerCase(), value);
      continue;
    }
    const text = typeof value === 'string' ? value : await value.text();
    if (text !== '') body[name] = name === 'variables' ? parseJson(text, 'The part "variables"') : text;
  }
  return { body, uploads };
}

export function addGraphqlRoute(api: Api, core: Core, operations: Operations): void {
  const answers = new WeakMap<Context, string>();
  const handle = createHandler<undefined, Context>({
    onSubscribe: (request, params: RequestParams) => operations.prepare(params, request.context) as never,
    execute: operations.execute,
    // graphql-http writes JSON through a replacer for errors, which is several times slower than none.
    onOperation({ context }, _args, result) {
      if (result.errors) return result;
      answers.set(context, JSON.stringify(result));
      return { data: null };
    },
    // A plain error here is graphql-http's own word on a malformed request.
    formatError: (error) =>
      operations.present(error instanceof GraphQLError ? error : new GraphQLError(error.message)),
  });

  api.all('/api/graphql', limitAnyBody(core.limits), authenticate(core), async (c) => {
    const { method, url } = c.req;
    const multipart = method === 'POST' && isMultipart(c) ? await readMultipart(c) : undefined;
    const scope = c.get('scope');
    const context = new Context(multipart ? scope.with({ uploads: multipart.uploads }) : scope, {
      signal: () => c.req.raw.signal,
    });
    const [written, { status, headers }] = await handle({
      method,
      // graphql-http cuts the address at its second "?", which a browser leaves as it is.
      url: url.replaceAll('?', '%3F').replace(/%3F/, '?'),
      headers: {
        accept: headerOf(c, 'accept'),
        'content-type': multipart ? 'application/json' : headerOf(c, 'content-type'),
      },
      body: multipart?.body ?? (() => readText(c)),
      raw: undefined,
      context,
    });
    const body = answers.get(context) ?? written;
    const all = { ...PRIVATE_HEADERS, ...headers };
    return c.env && method !== 'HEAD'
      ? c.env.send(body, status, all)
      : new Response(body, { status, headers: all });
  });
}
