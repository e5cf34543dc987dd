import type { DataSource, User } from '../data/DataSource.js';
import { withEstimatedRights } from '../data/withEstimatedRights.js';
import type { ModelClass } from '../model/Model.js';
import { Registry } from '../model/Registry.js';
import { checkAcls } from '../security/checkAcls.js';
import type { Admin } from './AdminContext.js';
import { NoticeStore } from './NoticeStore.js';
import { SessionStore } from './SessionStore.js';
import { watchForExpiry } from './watchForExpiry.js';

export type Connection = Pick<Admin, 'registry' | 'dataSource' | 'session' | 'notices'>;

/** The stores for one backend. It throws on a mistake in a model, and sends no request. */
export function openConnection(
  models: readonly ModelClass[],
  source: DataSource,
  hostUser?: User | null,
): Connection {
  const registry = new Registry(models);
  checkAcls(registry);
  const session = new SessionStore(source, hostUser);
  const dataSource = withEstimatedRights(
    watchForExpiry(source, () => session.expire()),
    () => session.localAccess,
  );
  return { registry, dataSource, session, notices: new NoticeStore() };
}
