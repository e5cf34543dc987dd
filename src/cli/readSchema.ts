import { readFile } from 'node:fs/promises';
import {
  buildClientSchema,
  buildSchema,
  getIntrospectionQuery,
  type GraphQLSchema,
  type IntrospectionQuery,
} from 'graphql';
import { UsageError } from './UsageError.js';

const TIMEOUT_MS = 60_000;

/** Sends a query that is meant to fail, and gives the server's errors. */
export type Refusals = (query: string) => Promise<{ message?: string; locations?: { line: number }[] }[]>;

interface Source {
  schema: GraphQLSchema;
  /** Undefined for a file. */
  refusalsOf?: Refusals;
}

const post = (url: string, headers: Headers, query: string) =>
  fetch(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      accept: 'application/json',
      ...Object.fromEntries(headers),
    },
    body: JSON.stringify({ query }),
    // A redirect would carry the headers to an address that nobody named.
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });

const refusalsAt =
  (url: string, headers: Headers): Refusals =>
  async (query) => {
    try {
      const response = await post(url, headers, query);
      return ((await response.json()) as { errors?: Awaited<ReturnType<Refusals>> }).errors ?? [];
    } catch (error) {
      throw new UsageError(`${url} stopped answering: ${reasonOf(error)}`);
    }
  };

function reasonOf(error: unknown): string {
  const { message, cause } = error as Error;
  return cause instanceof Error && cause.message ? cause.message : message;
}

/** An introspection result, with or without its `data` around it. */
function introspectionIn(text: string): { result?: IntrospectionQuery; complaint?: string } {
  try {
    const body = JSON.parse(text) as { data?: object; errors?: { message?: string }[] };
    const result = body.data ?? body;
    return '__schema' in result
      ? { result: result as IntrospectionQuery }
      : { complaint: body.errors?.[0]?.message };
  } catch {
    return {};
  }
}

async function ask(
  url: string,
  headers: Headers,
): Promise<IntrospectionQuery | { status: number; complaint?: string }> {
  try {
    const response = await post(url, headers, getIntrospectionQuery());
    const { result, complaint } = introspectionIn(await response.text());
    const location = response.headers.get('location');
    return (
      result ?? { status: response.status, complaint: location ? `It redirects to ${location}.` : complaint }
    );
  } catch (error) {
    throw new UsageError(`${url} could not be reached: ${reasonOf(error)}`);
  }
}

/** Takes the address of the endpoint, of the API or of the server. */
async function fromServer(url: string, headers: Headers): Promise<Source> {
  const base = url.replace(/\/+$/, '');
  const candidates = /graphql$|\?/i.test(base) ? [url] : [url, `${base}/graphql`, `${base}/api/graphql`];
  const failures: string[] = [];
  for (const candidate of candidates) {
    const answer = await ask(candidate, headers);
    if ('__schema' in answer)
      return {
        schema: buildClientSchema(answer, { assumeValid: true }),
        refusalsOf: refusalsAt(candidate, headers),
      };
    const advice = [401, 403].includes(answer.status)
      ? 'Authenticate with --header "Authorization: Bearer <token>".'
      : '';
    failures.push(
      [`${candidate} gave no schema (HTTP ${answer.status}).`, answer.complaint, advice]
        .filter(Boolean)
        .join(' '),
    );
  }
  throw new UsageError(failures.join('\n'));
}

/** The schema of a server, or the one in a file of SDL or introspection JSON. */
export async function readSchema(source: string, headers: Headers): Promise<Source> {
  try {
    if (/^https?:\/\//i.test(source)) return await fromServer(source, headers);
    const bytes = await readFile(source);
    // PowerShell's redirection writes UTF-16.
    const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
    if (!text.trimStart().startsWith('{')) return { schema: buildSchema(text, { assumeValid: true }) };
    const { result } = introspectionIn(text);
    if (!result) throw new Error('it is no introspection result');
    return { schema: buildClientSchema(result, { assumeValid: true }) };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new UsageError(
      isMissing
        ? `There is no file ${source}. An address has to start with http://, https:// or postgres://.`
        : `${source} holds no GraphQL schema: ${reasonOf(error)}`,
    );
  }
}
