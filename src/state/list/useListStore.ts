import { useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { useAdmin } from '../AdminContext.js';
import { ListStore, type ListSettings } from './ListStore.js';

export interface ListAddress {
  /** The search, filters, sorting and page as a query string, for keeping them in an address. */
  query?: string;
  /** `replace` is true where the change deserves no history entry, as for more typing in the search. */
  onQueryChange?: (query: string, options: { replace: boolean }) => void;
}

/** A running list that is made anew when its settings, its connection or its user change. */
export function useListStore<T extends AnyModel>(
  entity: EntityInfo,
  settings: ListSettings,
  { query, onQueryChange }: ListAddress = {},
): ListStore<T> {
  const admin = useAdmin();
  const settingsText = JSON.stringify(settings);
  const list = useMemo(
    () => new ListStore<T>(admin, entity, settings, query),
    // oxlint-disable-next-line react/exhaustive-deps -- settings count by value, and later queries are followed below
    [admin.session, admin.locale, entity, settingsText],
  );
  // A router reports an address late, when the list may have moved on. Such an echo must not take it back.
  const sent = useRef<string[]>([]);
  const report = useEffectEvent((next: string, replace: boolean) => {
    if (next === (sent.current.at(-1) ?? query)) return;
    if (query !== undefined) sent.current.push(next);
    onQueryChange?.(next, { replace });
  });
  useEffect(() => {
    if (query === undefined) return;
    const at = sent.current.indexOf(query);
    sent.current = at < 0 ? [] : sent.current.slice(at + 1);
    if (at < 0) list.follow(query);
  }, [list, query]);
  // Two changes that cancel out may never show as a change of `query`.
  useEffect(() => {
    if (query === sent.current.at(-1)) sent.current = [];
  });
  useEffect(() => list.start((next, replace) => report(next, replace)), [list]);
  return list;
}
