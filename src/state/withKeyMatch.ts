import type { Backend, DataRow, ListQuery } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { keyFilter } from '../model/search.js';
import { evaluate } from '../query/evaluate.js';
import { ALL, and, isNone } from '../query/filter.js';

/**
 * The first page of a search, led by the row whose key is the text. Other matches could crowd that row off the page:
 * it then comes in addition to them.
 */
export async function withKeyMatch(
  backend: Backend,
  entity: EntityInfo,
  text: string,
  query: ListQuery,
  locale?: string,
): Promise<{ rows: DataRow[]; keyMatch: DataRow | undefined }> {
  const { rows } = await backend.list(entity, query);
  const byKey = keyFilter(entity, text, locale);
  let keyMatch = rows.find((row) => evaluate(byKey, row, entity));
  if (!keyMatch && !isNone(byKey) && rows.length === query.take) {
    const filter = and(query.filter ?? ALL, byKey);
    [keyMatch] = (await backend.list(entity, { ...query, filter, take: 1 })).rows;
  }
  return { rows: keyMatch ? [keyMatch, ...rows.filter(({ id }) => id !== keyMatch.id)] : rows, keyMatch };
}
