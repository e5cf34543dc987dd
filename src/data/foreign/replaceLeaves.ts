import { and, not, or, type Filter, type FilterOf } from '../../query/filter.js';

export type Leaf = Exclude<Filter, FilterOf<'and' | 'or' | 'not' | 'constant'>>;

/**
 * Rebuilds a filter with every `not` moved down to its leaves. `replace` is told whether its leaf is denied, and gives
 * what stands for the leaf without that denial.
 */
export async function replaceLeaves(
  filter: Filter,
  replace: (leaf: Leaf, isDenied: boolean) => Filter | Promise<Filter>,
  isDenied = false,
): Promise<Filter> {
  if (filter.kind === 'not') return replaceLeaves(filter.item, replace, !isDenied);
  if (filter.kind === 'and' || filter.kind === 'or') {
    const items = await Promise.all(filter.items.map((item) => replaceLeaves(item, replace, isDenied)));
    return (filter.kind === 'and') === isDenied ? or(...items) : and(...items);
  }
  const replaced = filter.kind === 'constant' ? filter : await replace(filter, isDenied);
  if (replaced === filter) return isDenied ? not(filter) : filter;
  return replaceLeaves(replaced, (leaf) => leaf, isDenied);
}
