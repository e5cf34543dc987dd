import type { Backend, DataRow, Id, ListQuery } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { withIds } from '../query/withIds.js';

/** Gives undefined where there is no such row, or the user may not read it. */
export async function loadRow(
  backend: Backend,
  entity: EntityInfo,
  id: Id,
  query: Pick<ListQuery, 'select' | 'signal'>,
): Promise<DataRow | undefined> {
  const { rows } = await backend.list(entity, { ...query, filter: withIds(entity, [id]), take: 1 });
  return rows[0];
}
