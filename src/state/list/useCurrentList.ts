import { createContext, useContext } from 'react';
import type { ListStore } from './ListStore.js';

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
