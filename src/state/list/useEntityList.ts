import { createContext, useContext, useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel, ModelClass } from '../../model/Model.js';
import type { Condition, DataKey } from '../../query/condition.js';
import { parseOrder, type OrderBy } from '../../query/order.js';
import { parseCondition } from '../../query/parseCondition.js';
import { useAdmin } from '../AdminContext.js';
import { ListStore, type ListSettings } from './ListStore.js';

export interface EntityListOptions<T extends AnyModel = AnyModel> {
  /** What every row has to meet, whatever the user filters by. */
  where?: Condition<T>;
  /** The order until the user chooses one. */
  orderBy?: readonly OrderBy[];
  /** Default: 25. */
  pageSize?: number;
  /** The columns until the user chooses others. Default: each `headerColumn`. */
  columns?: readonly DataKey<T>[];
  /** The search, filters, sorting and page as a query string, for keeping them in an address. */
  query?: string;
  /** `replace` is true where the change deserves no history entry, as for more typing in the search. */
  onQueryChange?: (query: string, options: { replace: boolean }) => void;
}

/** A running list that is made anew when its settings, its connection or its user change. */
export function useListStore<T extends AnyModel>(
  entity: EntityInfo,
  settings: ListSettings,
  { query, onQueryChange }: Pick<EntityListOptions, 'query' | 'onQueryChange'> = {},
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

/**
 * The state of a list, for a view of your own. Read it in an `observer` component.
 *
 * @example
 * const list = useEntityList(Project, { where: { status: 'OPEN' } });
 * return list.rows.map((row) => <Card key={row.id} project={list.modelOf(row)} />);
 */
export function useEntityList<T extends AnyModel>(
  model: ModelClass<T>,
  options: NoInfer<EntityListOptions<T>> = {},
): ListStore<T> {
  const entity = useAdmin().registry.of(model);
  const { where, orderBy, pageSize, columns } = options;
  for (const order of orderBy ?? []) parseOrder(entity, order);
  for (const name of columns ?? []) if (!entity.findRelation(name)) entity.field(name);
  const scope = where && parseCondition(entity, where);
  const storageKey = ['list', entity.name, ...(columns ?? [])].join(':');
  return useListStore(entity, { scope, orderBy, pageSize, columns, storageKey }, options);
}

export const ListContext = createContext<ListStore | undefined>(undefined);

/**
 * The list that a custom toolbar or cell is in.
 *
 * @example
 * const list = useCurrentList();
 * <Button onClick={() => list.setQuery({ search: 'overdue' })}>Overdue</Button>
 */
export function useCurrentList(): ListStore {
  const list = useContext(ListContext);
  if (!list) throw new Error('useCurrentList() has to be called inside a list.');
  return list;
}
