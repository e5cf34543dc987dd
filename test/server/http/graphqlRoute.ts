import { GraphQLError } from 'graphql';
import { createHandler, type RequestParams } from 'graphql-http';
import type { Core } from '../Core.js';
import { Context } from '../graphql/Context.js';
import type { Operations } from '../graphql/Operations.js';
import { bodyOf, headerOf, PRIVATE_HEADERS, type Api } from './Api.js';
import { authenticate } from './authenticate.js';
import { isMultipart, limitAnyBody, readText } from './body.js';
import { checkNumbers } from './checkNumbers.js';
import { readMultipart } from './readMultipart.js';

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
    const multipart = method === 'POST' && isMultipart(c) ? await readMultipart(c, core) : undefined;
    const text = method === 'POST' && !multipart ? await readText(c) : undefined;
    checkNumbers(text ?? c.req.query('variables') ?? '', core.registry);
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
      body: multipart?.body ?? (() => text ?? null),
      raw: undefined,
      context,
    });
    const answer = answers.get(context) ?? written;
    answers.delete(context);
    const body = answer && bodyOf(answer);
    const all = { ...PRIVATE_HEADERS, ...headers };
    return c.env && method !== 'HEAD'
      ? c.env.send(body, status, all)
      : new Response(body, { status, headers: all });
  });
}
