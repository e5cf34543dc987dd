import type { DataSource, Session } from 'entity-admin';
import { subscribe } from 'graphql';
import { EmployeeEntity } from '../../example/models/index.js';
import type { ChangeNotice } from '../../src/data/DataSource.js';
import { Context } from '../../test/server/graphql/Context.js';
import { callerOf } from '../../test/server/service/Caller.js';
import { Scope } from '../../test/server/service/Scope.js';
import type { PageServer } from './pageServer.js';

const QUERY =
  'subscription ($entity: String!, $ids: [ID]) { _changes(entity: $entity, ids: $ids) { changed removed isGap } }';

/** Live updates from the server's own subscription, without the socket in between. */
export function watchInPage(
  { core, operations, server }: PageServer,
  session: () => Promise<Session>,
): NonNullable<DataSource['watch']> {
  return (entity, ids, listener) => {
    const stopped = new AbortController();
    async function listen(): Promise<void> {
      const { user } = await session();
      const [row] = user ? await server.system.get(EmployeeEntity, { where: { id: String(user.id) } }) : [];
      const context = new Context(new Scope(core, callerOf(core, row)));
      const prepared = operations.prepare({ query: QUERY, variables: { entity: entity.name, ids } }, context);
      const events = 'document' in prepared && (await subscribe(prepared));
      if (!events || !(Symbol.asyncIterator in events)) return;
      const stop = () => void events.return();
      if (stopped.signal.aborted) return stop();
      stopped.signal.addEventListener('abort', stop);
      for await (const { data } of events) listener(data?._changes as ChangeNotice);
    }
    // As over a socket, a session that has ended only ends the updates.
    listen().catch(() => undefined);
    return () => stopped.abort();
  };
}
