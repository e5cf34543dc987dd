import { reaction } from 'mobx';
import { useEffect, useInsertionEffect, useLayoutEffect, useMemo, useState } from 'react';
import { createDataSource, type DataSourceOptions } from '../data/createDataSource.js';
import type { DataSource, User } from '../data/DataSource.js';
import { attachBackend } from '../model/connection.js';
import type { ModelClass } from '../model/Model.js';
import { Cell } from './Cell.js';
import { openConnection, type Connection } from './openConnection.js';
import { useStable } from './useStable.js';

export interface ConnectionProps extends Omit<DataSourceOptions, 'models'> {
  /** Every entity, in the order of the menu. */
  models: readonly ModelClass[];
  /** Another backend, in place of `url` and `client`. */
  dataSource?: DataSource;
  /** The host's signed-in user, with any attributes that rules read, in place of our own sign-in. Null while it has none. */
  user?: User | (User & Record<string, unknown>) | null;
}

/** Checks the models, connects them to the backend, and finds out who the user is. */
export function useConnection(props: ConnectionProps): Connection {
  const { url, client, dialect, authentication, dataSource, user, headers } = props;
  const models = useStable(props.models);
  // Headers are often written inline, and a new token must not end the connection.
  const [latestHeaders] = useState(() => new Cell(headers));
  useInsertionEffect(() => latestHeaders.set(headers));

  const connection = useMemo(() => {
    const currentHeaders = () => {
      const given = latestHeaders.get();
      return typeof given === 'function' ? given() : (given ?? {});
    };
    const source =
      dataSource ??
      createDataSource({ url, client, dialect, authentication, models, headers: currentHeaders });
    return openConnection(models, source, user);
    // oxlint-disable-next-line react/exhaustive-deps -- a later user is followed below
  }, [models, url, client, dialect, authentication, dataSource]);
  const { session, notices } = connection;

  // The earliest kind of effect, as the children's own effects may already load models.
  useInsertionEffect(() => attachBackend(connection.dataSource), [connection]);
  useLayoutEffect(() => session.setHostUser(user), [session, user]);
  useEffect(() => {
    void session.load();
    const verify = () => void session.verify();
    addEventListener('focus', verify);
    const stop = reaction(
      () => session.userChanges,
      () => notices.clear(),
    );
    return () => {
      removeEventListener('focus', verify);
      stop();
    };
  }, [session, notices]);
  return connection;
}
