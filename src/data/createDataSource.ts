import type { ApolloClient } from '@apollo/client';
import type { ModelClass } from '../model/Model.js';
import { hasCode } from '../query/EntityError.js';
import { createBulk } from './bulk/createBulk.js';
import type { Fallback } from './csharpbot/createFallback.js';
import type { DataSource, FileDetails, Session } from './DataSource.js';
import { createAccount } from './protocol/createAccount.js';
import { createReader } from './protocol/createReader.js';
import { createWriter } from './protocol/createWriter.js';
import { Detector, type Dialect } from './protocol/Detector.js';
import type { Watcher } from './protocol/Watcher.js';
import { createGraphql } from './transport/createGraphql.js';
import { Http, type HttpOptions } from './transport/Http.js';

export interface DataSourceOptions extends HttpOptions {
  /** Where the API is, without `/graphql`. Default: `/api`. */
  url?: string | undefined;
  /**
   * A host's Apollo client. Queries and mutations go down its link, and its cache is left alone. Sign-in, files and
   * live updates go to `url` with `headers`.
   */
  client?: ApolloClient | undefined;
  /** Default: found out from the first request. */
  dialect?: Dialect | undefined;
  /** Lets the `csharpbot` dialect load the attributes of the user, which the models' rules read. */
  models?: readonly ModelClass[] | undefined;
}

const WATCH_AGAIN_MS = 5000;

/**
 * The data source for the reference server and for C#Bot applications.
 *
 * @example
 * const dataSource = createDataSource({ url: '/api', headers: async () => ({ Authorization: await bearer() }) });
 * <EntityAdmin models={models} dataSource={dataSource} />
 */
export function createDataSource(options: DataSourceOptions = {}): Required<DataSource> {
  const http = new Http(options.url ?? '/api', options);
  const graphql = createGraphql(http, '/graphql', options.client);
  const detector = new Detector(graphql, options.dialect);
  const account = createAccount(http);
  const reference = { ...createReader(graphql, detector), ...createWriter(http, graphql) };
  let fallback: Fallback | undefined;
  let watcher: Watcher | undefined;

  async function loadFallback(): Promise<Fallback> {
    const { createFallback } = await http.guard(undefined, () => import('./csharpbot/createFallback.js'));
    return (fallback ??= createFallback(http, graphql, options.models));
  }
  const backend = () =>
    http.unlessReset(async () => ((await detector.hasAdditions()) ? reference : loadFallback()));
  // A list needs none of them.
  const additions = async () =>
    (await http.guard(undefined, () => import('./protocol/createAdditions.js'))).createAdditions(
      http,
      graphql,
      detector,
    );

  /** Where only the host's link knows the user, requests that go round it are a visitor's: an export would be empty. */
  async function withinReach(known: Session): Promise<Session> {
    const isLinkOnly = options.client && known.user && Object.keys(await http.headers()).length === 0;
    return isLinkOnly
      ? { ...known, lacks: [...(known.lacks ?? []), 'bulk', 'watch', 'changePassword'] }
      : known;
  }

  async function session(): Promise<Session> {
    watcher?.followSignIn().catch(() => undefined);
    // The first refusal clears a sign-in that has expired, and the second is from a server closed to visitors.
    for (let tries = 0; tries < 2; tries++) {
      try {
        return await withinReach((await detector.session()) ?? (await (await loadFallback()).session()));
      } catch (error) {
        if (!hasCode(error, 'UNAUTHENTICATED')) throw error;
        http.token = undefined;
      }
    }
    return { user: undefined };
  }

  return {
    list: async (entity, query) => (await backend()).list(entity, query),
    count: async (entity, query) => (await backend()).count(entity, query),
    create: async (entity, rows, how) => (await backend()).create(entity, rows, how),
    update: async (entity, rows, how) => (await backend()).update(entity, rows, how),
    updateMany: async (entity, ids, values) => (await backend()).updateMany(entity, ids, values),
    delete: async (entity, ids) => (await backend()).delete(entity, ids),
    run: async (...request) => (await additions()).run(...request),
    history: async (...request) => (await additions()).history(...request),
    permissions: {
      matrix: async () => (await additions()).permissions.matrix(),
      explain: async (query) => (await additions()).permissions.explain(query),
    },
    session,
    async signIn(credentials) {
      await account.signIn(credentials);
      watcher?.restart();
      return session();
    },
    async signOut() {
      await account.signOut();
      watcher?.restart();
    },
    changePassword: (passwords) => account.changePassword(passwords),
    bulk: createBulk(http, detector),
    files: {
      async details(id) {
        const file = await http.json<FileDetails & { fileName?: string; length?: number }>(
          `/files/metadata/${encodeURIComponent(id)}`,
        );
        // C#Bot has its own names for two of them.
        return { ...file, name: file.fileName ?? file.name, size: file.length ?? file.size };
      },
      content: (id, signal) =>
        http.read(`/files/${encodeURIComponent(id)}`, { signal }, (response) => response.blob()),
      bytes: ({ name }, id, field) =>
        http.read(`/bytes/${name}/${field}?id=${encodeURIComponent(id)}`, {}, (response) => response.blob()),
    },
    watch(entity, ids, listener, since = performance.now()) {
      const watch = { entity, ids, listener, since };
      let isStopped = false;
      let timer: ReturnType<typeof setTimeout> | undefined;
      const start = async () => {
        if (typeof WebSocket === 'undefined' || !(await detector.hasAdditions())) return;
        const { Watcher } = await import('./protocol/Watcher.js');
        if (!isStopped) (watcher ??= new Watcher(http)).add(watch);
      };
      const keepTrying = () =>
        void start().catch(() => isStopped || (timer = setTimeout(keepTrying, WATCH_AGAIN_MS)));
      keepTrying();
      return () => {
        isStopped = true;
        clearTimeout(timer);
        watcher?.remove(watch);
      };
    },
    reset() {
      http.reset();
      watcher?.restart();
    },
  };
}
