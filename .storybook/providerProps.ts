import type { StoryContext } from '@storybook/react-vite';
import type { DataSource, EntityProviderProps } from 'entity-admin';
import { models } from '../example/models/index.js';
import { storyDataSource, type BackendState, type StoryUser } from './server/storyDataSource.js';

type Context = Pick<StoryContext, 'abortSignal' | 'globals' | 'loaded' | 'parameters'>;

/** By the signal of a story's showing. Loaders run again for each change of a control, which must not sign in anew. */
const opened = new WeakMap<AbortSignal, { user: StoryUser; dataSource: Promise<DataSource> }>();

export async function loadDataSource({ abortSignal, globals, parameters }: Context) {
  const user = globals.user as StoryUser;
  if (opened.get(abortSignal)?.user !== user)
    opened.set(abortSignal, {
      user,
      dataSource: storyDataSource(user, parameters.backend as BackendState | undefined),
    });
  return { dataSource: await opened.get(abortSignal)?.dataSource };
}

/** What the toolbar has chosen, as props for `EntityProvider` or `EntityAdmin`. */
export const providerProps = ({ globals, loaded }: Context): EntityProviderProps => ({
  models,
  dataSource: loaded.dataSource as DataSource,
  theme: globals.theme as EntityProviderProps['theme'],
  locale: globals.locale as string,
});
