import type { Backend, DataRow, ListQuery } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';

const PAGE = 1000;

/** Every row of a list. It goes by position, which any backend can, and by the total, in case one cuts pages short. */
export async function* pagesOf(
  backend: Backend,
  entity: EntityInfo,
  query: ListQuery,
): AsyncGenerator<DataRow[]> {
  let total = Infinity;
  for (let skip = 0; ;) {
    const page = await backend.list(entity, { ...query, skip, take: PAGE, withTotal: skip === 0 });
    if (page.rows.length === 0) return;
    yield page.rows;
    total = page.total ?? total;
    skip += page.rows.length;
    if (skip >= total && page.rows.length < PAGE) return;
  }
}
