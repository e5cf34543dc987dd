import { useCallback, useEffect, useMemo, useRef } from 'react';
import type { DataRow, Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hydrate } from '../../model/hydrate.js';
import type { AnyModel } from '../../model/Model.js';
import { useAdmin } from '../AdminContext.js';
import { loadRow } from '../loadRow.js';
import { isField } from '../Member.js';
import { selectionFor, shownMembers } from '../shownMembers.js';
import { useLoaded } from '../useLoaded.js';
import { isOutage, REFRESH_AGAIN_MS, watchRow } from '../watchRows.js';

/** A many-to-many relation with more rows than this gets a list with pages. */
export const MOST_BADGES = 20;

export interface LoadedRecord {
  row: DataRow;
  model: AnyModel;
  reload: () => void;
}

/** One row with the labels of what it refers to, kept current. `record` is null where there is none to be read. */
export function useRecord(entity: EntityInfo, id: Id) {
  const { dataSource, session } = useAdmin();
  const askedAt = useRef<number>(undefined);
  const load = useCallback(
    async (signal: AbortSignal) => {
      askedAt.current = performance.now();
      const members = shownMembers(entity, session).filter(
        (member) => isField(member) || member.kind === 'manyToMany',
      );
      const select = { ...selectionFor(entity, members, MOST_BADGES + 1), fields: undefined };
      const found = await loadRow(dataSource, entity, id, { select, signal });
      if (!found) void session.verify();
      return found ?? null;
    },
    [dataSource, session, entity, id],
  );
  const { value: row, error, reload } = useLoaded(load, session.renewals);
  const key = row?.id;
  useEffect(() => {
    if (key === undefined) return undefined;
    return watchRow({ dataSource, session }, entity, key, reload, askedAt.current);
  }, [dataSource, session, entity, key, reload]);
  useEffect(() => {
    const timer = key !== undefined && isOutage(error) ? setTimeout(reload, REFRESH_AGAIN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [key, error, reload]);
  const record = useMemo(
    (): LoadedRecord | null | undefined => row && { row, model: hydrate(entity, row, dataSource), reload },
    [entity, row, dataSource, reload],
  );
  return { record, error, reload };
}
