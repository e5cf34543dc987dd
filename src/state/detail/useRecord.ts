import { useCallback, useEffect, useMemo, useRef } from 'react';
import type { DataRow, Id, Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hydrate } from '../../model/hydrate.js';
import { mergeSelections } from '../../model/mergeSelections.js';
import type { AnyModel } from '../../model/Model.js';
import type { HasMany } from '../../model/relations.js';
import { useAdmin } from '../AdminContext.js';
import { loadRow } from '../loadRow.js';
import { isField, type Member } from '../Member.js';
import type { SessionStore } from '../SessionStore.js';
import { selectionFor, shownMembers } from '../shownMembers.js';
import { useLoaded } from '../useLoaded.js';
import { isOutage, REFRESH_AGAIN_MS, watchRow, watchRows } from '../watchRows.js';

/** A many-to-many relation with more rows than this gets a list with pages. */
export const MOST_BADGES = 20;

export interface LoadedRecord {
  row: DataRow;
  model: AnyModel;
  reload: () => void;
}

export const isOnlyChild = (member: Member): member is HasMany => !isField(member) && !member.isList;

/** What a parent's page shows of its `@hasOne` child. The child's own lists are on the child's page. */
export const childMembers = ({ target, inverse }: HasMany, session: SessionStore): Member[] =>
  shownMembers(target, session).filter((member) => isField(member) && member !== inverse.field);

function recordSelection(entity: EntityInfo, session: SessionStore): Selection {
  const shown = shownMembers(entity, session);
  const whole = (of: EntityInfo, members: Member[]) => ({
    ...selectionFor(of, members, MOST_BADGES + 1),
    fields: undefined,
  });
  const own = whole(
    entity,
    shown.filter((member) => isField(member) || member.kind === 'manyToMany'),
  );
  const relations = { ...own.relations };
  for (const child of shown.filter(isOnlyChild)) {
    const selection = whole(child.target, childMembers(child, session));
    const forLabel = relations[child.name] ?? {};
    relations[child.name] = { ...selection, relations: mergeSelections(selection, forLabel).relations };
  }
  return { ...own, relations };
}

/** One row with the labels of what it refers to, kept current. `record` is null where there is none to be read. */
export function useRecord(entity: EntityInfo, id: Id) {
  const { dataSource, session } = useAdmin();
  const askedAt = useRef<number>(undefined);
  const load = useCallback(
    async (signal: AbortSignal) => {
      askedAt.current = performance.now();
      const select = recordSelection(entity, session);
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
    const stops = (row ? shownMembers(entity, session).filter(isOnlyChild) : []).map(({ name, target }) => {
      const child = row?.[name] as DataRow | null | undefined;
      // While there is no child, any new row may be it.
      return child
        ? watchRow({ dataSource, session }, target, child.id, reload, askedAt.current)
        : watchRows({ dataSource, session }, target, [], () => true, reload, askedAt.current);
    });
    return () => stops.forEach((stop) => stop());
  }, [dataSource, session, entity, row, reload]);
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
