import { reaction } from 'mobx';
import type { ChangeNotice } from '../../data/DataSource.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { Admin } from '../AdminContext.js';
import { refreshOnReturn, watchRows } from '../watchRows.js';
import type { PageLoader } from './PageLoader.js';
import type { RowSelection } from './RowSelection.js';

/** Refreshes a list's page when its entity changes, and unticks rows that are gone. Gives the way to stop. */
export function keepCurrent(
  admin: Admin,
  entity: EntityInfo,
  loader: PageLoader,
  selection: RowSelection,
): () => void {
  const idsShown = () => loader.page.get()?.rows.map(({ id }) => id);
  const hear = ({ removed }: ChangeNotice) => {
    selection.set(
      removed.map((id) => ({ id })),
      false,
    );
    // A row of any page may have moved onto this one.
    return true;
  };
  let stopWatching: ReturnType<typeof watchRows> | undefined;
  const stop = reaction(
    () => JSON.stringify(idsShown()),
    () => {
      const [ids, stopPrevious] = [idsShown(), stopWatching];
      const since = loader.page.get()?.askedAt;
      stopWatching = ids && watchRows(admin, entity, ids, hear, () => void loader.refresh(), since);
      stopPrevious?.(true);
    },
    { fireImmediately: true },
  );
  const stopRefreshing = refreshOnReturn(admin, entity, () => void loader.refresh());
  return () => {
    stop();
    stopRefreshing();
    stopWatching?.();
  };
}
