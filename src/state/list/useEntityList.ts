import type { AnyModel, ModelClass } from '../../model/Model.js';
import type { Condition, DataKey } from '../../query/condition.js';
import { parseOrder, type OrderBy } from '../../query/order.js';
import { parseCondition } from '../../query/parseCondition.js';
import { useAdmin } from '../AdminContext.js';
import type { ListStore } from './ListStore.js';
import { useListStore, type ListAddress } from './useListStore.js';

export interface EntityListOptions<T extends AnyModel = AnyModel> extends ListAddress {
  /** What every row has to meet, whatever the user filters by. */
  where?: Condition<T>;
  /** The order until the user chooses one. */
  orderBy?: readonly OrderBy[];
  /** Default: 25. */
  pageSize?: number;
  /** The columns until the user chooses others. Default: each `headerColumn`. */
  columns?: readonly DataKey<T>[];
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
