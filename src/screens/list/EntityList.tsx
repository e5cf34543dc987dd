import type { Id } from '../../model/Backend.js';
import type { AnyModel, ModelClass } from '../../model/Model.js';
import { useEntityList, type EntityListOptions } from '../../state/list/useEntityList.js';
import { ListActions } from './ListActions.js';
import { ListView } from './ListView.js';

export interface EntityListProps<T extends AnyModel> extends EntityListOptions<NoInfer<T>> {
  model: ModelClass<T>;
  /** Called for a click on a row. Without it, a row leads to its detail page where there is one. */
  onOpen?: (id: Id) => void;
}

/**
 * An entity's list, with its search, filters, sorting, paging and bulk actions.
 *
 * @example
 * <EntityList model={Project} where={{ status: 'OPEN' }} columns={['name', 'dueDate']} />
 */
export function EntityList<T extends AnyModel>({ model, onOpen, ...options }: EntityListProps<T>) {
  const list = useEntityList(model, options);
  return <ListView list={list} onOpen={onOpen} actions={<ListActions list={list} />} />;
}
