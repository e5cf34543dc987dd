import { createDataSource, EntityError, type DataSource } from 'entity-admin';
import { accounts } from '../../example/server/accounts.js';
import { pageServer } from './pageServer.js';
import { watchInPage } from './watchInPage.js';

export type StoryUser = keyof typeof accounts | 'visitor';

/**
 * A story's `backend` parameter. `empty` has no projects or tags, `slow` never gives rows, `failing` cannot be
 * reached for rows, `connecting` never says who the user is, and `unreachable` fails at that already.
 */
export type BackendState = 'empty' | 'slow' | 'failing' | 'connecting' | 'unreachable';

const never = () => new Promise<never>(() => undefined);
const fail = () => Promise.reject(new EntityError('NETWORK', 'The server cannot be reached.'));

const FAULTS: Record<BackendState, Partial<DataSource>> = {
  empty: {},
  slow: { list: never, count: never },
  failing: { list: fail, count: fail },
  connecting: { session: never },
  unreachable: { session: fail },
};

/** The library's own data source, signed in to the server in the page. */
export async function storyDataSource(user: StoryUser, state?: BackendState): Promise<DataSource> {
  const server = await pageServer(state === 'empty' ? 'staff' : 'everything');
  const source = createDataSource({ url: server.url, authentication: 'token' });
  if (user !== 'visitor')
    await source.signIn({ username: accounts[user].email, password: accounts[user].password });
  return {
    ...source,
    // Progress would send uploads by XMLHttpRequest, which the page's server does not hear.
    create: (entity, rows, options) => source.create(entity, rows, { ...options, onProgress: undefined }),
    update: (entity, rows, options) => source.update(entity, rows, { ...options, onProgress: undefined }),
    watch: watchInPage(server, source.session),
    ...(state && FAULTS[state]),
  };
}
