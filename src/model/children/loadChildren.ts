import { hasCode } from '../../query/EntityError.js';
import { equal } from '../../query/filter.js';
import type { Backend, DataRow, Id, ListQuery } from '../Backend.js';
import type { HasMany } from '../relations.js';

const FIRST_PAGE_SIZE = 1000;
const MOST_PASSES = 3;

/**
 * All of a row's children. That takes one request, unless the backend refuses or cuts short a list of that length.
 * A navigation could not be paged.
 */
export async function loadChildren(
  backend: Backend,
  { target, inverse }: HasMany,
  parentId: Id,
  query: Pick<ListQuery, 'select' | 'signal'>,
): Promise<DataRow[]> {
  const key = inverse.field.toOperand(parentId);
  if (key === undefined) return [];
  const filter = equal(inverse.field.name, key);
  let take: number | undefined;

  async function readPage(skip: number) {
    try {
      return await backend.list(target, {
        ...query,
        filter,
        withTotal: true,
        take,
        ...(skip > 0 && { skip }),
      });
    } catch (error) {
      if (!hasCode(error, 'LIMIT_EXCEEDED') || take === 1) throw error;
      take = take === undefined ? FIRST_PAGE_SIZE : Math.ceil(take / 4);
      return readPage(skip);
    }
  }

  for (let pass = 1; ; pass++) {
    const rows: DataRow[] = [];
    const totals = new Set<number | undefined>();
    for (let hasMore = true; hasMore;) {
      const page = await readPage(rows.length);
      for (const row of page.rows) rows.push(row);
      totals.add(page.total);
      hasMore =
        page.total === undefined
          ? page.rows.length === take
          : page.rows.length > 0 && rows.length < page.total;
    }
    // A write between two pages shifts the rows, so that one may have been passed over.
    if (totals.size === 1 || pass === MOST_PASSES)
      return [...new Map(rows.map((row) => [row.id, row])).values()];
  }
}
