import type { ChangeNotice } from '../data/DataSource.js';
import type { Id } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { hasExistingTable } from '../model/existingTable.js';
import { sourcesOf } from '../model/formula/sourcesOf.js';
import { hasCode } from '../query/EntityError.js';
import type { Admin } from './AdminContext.js';
import { onTabReturn } from './onTabReturn.js';

/** A burst of writes, such as an import's, costs one refresh in this time. */
const GATHER_MS = 400;
/** A refresh that fails is tried again after this time, as no second notice of its change will come. */
export const REFRESH_AGAIN_MS = 5000;

/** Whether the same request may well succeed later. */
export const isOutage = (error: unknown): boolean => hasCode(error, 'NETWORK') || hasCode(error, 'INTERNAL');

/**
 * Calls `refresh` soon after changes that `matters` picks, and after those to rows that formulas may take in, where the
 * backend reports any. `since` is when the rows were asked for, by `performance.now()`. Gives the way to stop.
 */
export function watchRows(
  { dataSource, session }: Pick<Admin, 'dataSource' | 'session'>,
  entity: EntityInfo,
  ids: readonly Id[],
  matters: (notice: ChangeNotice) => boolean,
  refresh: () => void,
  since?: number,
): (isHandingOver?: boolean) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      if (!session.isExpired) refresh();
    }, GATHER_MS);
  };
  const listen = (notice: ChangeNotice) => matters(notice) && schedule();
  const stops = session.hasFeature('watch')
    ? [
        dataSource.watch?.(entity, ids, listen, since),
        ...sourcesOf(entity)
          .filter((source) => session.rightsOf(source).read)
          .map((source) => dataSource.watch?.(source, [], schedule, since)),
      ]
    : [];
  return (isHandingOver) => {
    for (const stop of stops) stop?.();
    // A watch that takes over from this one will not hear again of what this one has heard.
    if (!isHandingOver) clearTimeout(timer);
  };
}

/** Nothing reports what other programs write to an existing table, so it is read again when the user comes back. */
export function refreshOnReturn(
  { session }: Pick<Admin, 'session'>,
  entity: EntityInfo,
  refresh: () => void,
): () => void {
  const shown = [entity, ...entity.relations.map(({ target }) => target), ...sourcesOf(entity)];
  return shown.some(hasExistingTable) ? onTabReturn(() => session.isExpired || refresh()) : () => undefined;
}

/** Like `watchRows`, for whatever may have changed one row. */
export function watchRow(
  admin: Pick<Admin, 'dataSource' | 'session'>,
  entity: EntityInfo,
  id: Id,
  refresh: () => void,
  since?: number,
): () => void {
  const concernsRow = ({ changed, removed, isGap }: ChangeNotice) =>
    isGap === true || [...changed, ...removed].some((key) => entity.idField.isSame(key, id));
  const stops = [
    watchRows(admin, entity, [id], concernsRow, refresh, since),
    refreshOnReturn(admin, entity, refresh),
  ];
  return () => stops.forEach((stop) => stop());
}
