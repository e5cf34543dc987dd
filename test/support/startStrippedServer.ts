import { serve } from '@hono/node-server';
import { buildClientSchema, getIntrospectionQuery, graphql, parse, validate } from 'graphql';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe } from '../../src/model/EntityInfo.js';
import { startServer, type TestServerOptions } from './startServer.js';

export interface Stripping {
  /**
   * Also has the habits that C#Bot's sources show: no `owner`, `groups`, `has`, `negate`, groups of conditions or
   * many-to-many fields; days and times in a `DateTime`; sorting and ignoring case on a row's own fields only; and an
   * update that empties what it is not given.
   */
  isClassic?: boolean;
  hasIntrospection?: boolean;
  /** Writes decimals as JSON numbers with all their digits, as .NET does. */
  hasBareDecimals?: boolean;
}

function strip(introspection, { models }: TestServerOptions, isClassic: boolean) {
  const gone = ['owner', 'groups', 'has', 'negate', 'connector', 'groupedExpressions'];
  const isKept = ({ name }) => !/^_[a-z]/.test(name) && !(isClassic && gone.includes(name));
  for (const { kind, name, entity } of models.flatMap((model) => describe(model).relations)) {
    const type = introspection.__schema.types.find((candidate) => candidate.name === entity.name);
    if (isClassic && kind === 'manyToMany')
      type.fields = type.fields.filter((field) => field.name.replace(/Connection$/, '') !== name);
  }
  for (const { name, entity } of models.flatMap((model) => describe(model).formulaFields)) {
    const type = introspection.__schema.types.find((candidate) => candidate.name === entity.name);
    type.fields = type.fields.filter((field) => field.name !== name);
  }
  const text = JSON.stringify({ ...introspection.__schema, subscriptionType: null }, (key, value) => {
    if (key === 'description') return null;
    if (['fields', 'inputFields', 'args'].includes(key)) return value?.filter(isKept) ?? null;
    const isDayOrTime = ['type', 'ofType'].includes(key) && ['Date', 'Time'].includes(value?.name);
    return isClassic && isDayOrTime ? { ...value, name: 'DateTime' } : value;
  });
  return buildClientSchema({ __schema: JSON.parse(text) }, { assumeValid: true });
}

/** What a classic server would refuse or misread in some variables. */
function faultIn(variables): string | undefined {
  const text = JSON.stringify(variables);
  const expressions = [variables.conditions ?? [], variables.where ?? []].flat(2);
  if (variables.orderBy?.some(({ path }) => path.includes('.')))
    return 'The path is not a member of the type.';
  if (/"(negate|connector|groupedExpressions)"/.test(text)) return 'WhereExpressionGraph has no such field.';
  return expressions.some((item) => item.case && (item.comparison !== 'like' || /[.[]/.test(item.path)))
    ? 'The LINQ expression could not be translated.'
    : undefined;
}

/**
 * The reference server as a server without our additions shows itself: they are not in its schema, its errors have
 * no code and come with HTTP 400, and its dates have no zone.
 */
export async function startStrippedServer(
  options: TestServerOptions,
  { isClassic = false, hasIntrospection = true, hasBareDecimals = false }: Stripping = {},
) {
  const app = await startServer(options);
  const schema = strip(await app.visitor.data(getIntrospectionQuery()), options, isClassic);
  const operations: string[] = [];
  const refuse = (errors: readonly { message: string }[]) =>
    Response.json({ errors: errors.map(({ message }) => ({ message })) }, { status: 400 });

  function emptyWhatIsNotGiven(query: string, variables, isMultipart: boolean) {
    const entity = options.models.map(describe).find(({ name }) => query.includes(`update${name}(`));
    for (const row of (entity && variables.rows) ?? []) {
      for (const { name, isSystem, isWriteOnly, typeName } of entity?.storedFields ?? []) {
        if (!isSystem && !isWriteOnly && name !== 'groups') row[name] ??= null;
        if (typeName === 'file' && !isMultipart) row[name] = null;
      }
    }
  }

  async function answer(request: Request): Promise<Response> {
    const form = request.headers.get('content-type')?.startsWith('multipart/')
      ? await request.formData()
      : undefined;
    const body = form
      ? { query: form.get('query'), variables: JSON.parse(form.get('variables') as string) }
      : await request.json();
    const { query, variables = {} } = body;
    operations.push(query);
    if (query.includes('__schema'))
      return hasIntrospection
        ? Response.json(await graphql({ schema, source: query }))
        : refuse([{ message: 'Introspection is off.' }]);
    const errors = validate(schema, parse(query));
    const fault = isClassic ? faultIn(variables) : undefined;
    if (errors.length > 0 || fault) return refuse(fault ? [{ message: fault }] : errors);
    if (isClassic) emptyWhatIsNotGiven(query, variables, form !== undefined);

    const given = JSON.stringify(variables).replace(/"(1970-01-01|2020-08-27)T/g, '"');
    form?.set('variables', given);
    const headers = new Headers(request.headers);
    for (const name of ['content-length', ...(form ? ['content-type'] : [])]) headers.delete(name);
    const sent = form ?? JSON.stringify({ query, variables: JSON.parse(given) });
    const response = await app.server.fetch(
      new Request(request.url, { method: 'POST', headers, body: sent }),
    );
    if (response.status === 401) return response;
    const result = await response.json();
    if (result.errors) return refuse(result.errors);
    const zoneless = JSON.stringify(result).replace(/("[\d-]{10}T[\d:.]+)Z"/g, '$1"');
    const text = hasBareDecimals ? zoneless.replace(/"(\d+\.\d+)"/g, '$1') : zoneless;
    const classic = text
      .replace(/("\d{4}-\d\d-\d\d)"/g, '$1T00:00:00"')
      .replace(/"(\d\d:\d\d:\d\d")/g, '"2020-08-27T$1');
    return new Response(isClassic ? classic : text, { headers: { 'Content-Type': 'application/json' } });
  }

  const front = serve({
    port: 0,
    hostname: '127.0.0.1',
    overrideGlobalObjects: false,
    async fetch(request: Request) {
      const { pathname } = new URL(request.url);
      // Without a stated encoding, the server's answer is plain text that can be changed here.
      request.headers.delete('accept-encoding');
      if (isClassic && pathname.startsWith('/api/files/metadata/')) {
        const { id, name, size, contentType } = await (await app.server.fetch(request)).json();
        return Response.json({ id, fileName: name, length: size, contentType });
      }
      return pathname === '/api/graphql' ? answer(request) : app.server.fetch(request);
    },
  }) as Server;
  await once(front, 'listening');
  return {
    system: app.system,
    url: `http://127.0.0.1:${(front.address() as AddressInfo).port}`,
    /** The text of every operation that has come in. */
    operations,
    async close() {
      front.closeAllConnections();
      front.close();
      await app.close();
    },
  };
}
