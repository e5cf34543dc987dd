import { sql } from 'kysely';
import type { Id } from '../../../src/model/Backend.js';
import { and, oneOf, type Filter } from '../../../src/query/filter.js';
import { whereSql } from '../sql/filterSql.js';
import { orderSql } from '../sql/orderSql.js';
import type { Plan, RowQuery, SecuredRow } from './Plan.js';
import { readRows } from './readRows.js';
import type { Scope } from './Scope.js';
import { readable } from './selectRows.js';

/** Small enough for a page to be collected young. Larger ones outlive that and swell the heap. */
const PAGE = 500;
/** No key holds a control character. */
const SEPARATOR = '\x1f';

async function* byKey(scope: Scope, plan: Plan, filter: Filter, size: number): AsyncGenerator<SecuredRow[]> {
  for (let rest = filter; ;) {
    const rows = await readRows(scope, plan, { filter: rest, window: { start: 0, end: size } });
    const last = rows.at(-1);
    if (last) yield rows;
    if (!last || rows.length < size) return;
    rest = and({ kind: 'compare', field: 'id', comparison: 'greaterThan', value: last.id }, filter);
  }
}

/** Sorting anew for each page would take quadratic time, so the keys are sorted once and held as one string. */
async function* bySort(
  scope: Scope,
  plan: Plan,
  { filter, sorts = [] }: RowQuery,
  size: number,
): AsyncGenerator<SecuredRow[]> {
  const { entity } = plan;
  const table = scope.table(entity);
  const list = sql`string_agg(cast(${table.column('id')} as text), ${SEPARATOR} order by ${orderSql(scope.access, sorts, table)})`;
  const [raw] = await scope.read(
    entity,
    sql`select ${list} as ids from ${table.source}${whereSql(readable(scope, entity, filter), table)}`,
  );
  const text = (raw?.ids as string | null) ?? '';
  for (let at = 0; at < text.length;) {
    const ids: Id[] = [];
    while (ids.length < size && at < text.length) {
      const end = text.indexOf(SEPARATOR, at) + 1 || text.length + 1;
      ids.push(entity.idField.coerce(text.slice(at, end - 1)) as Id);
      at = end;
    }
    const byId = new Map(
      (await readRows(scope, plan, { filter: oneOf('id', ids) })).map((row) => [row.id, row]),
    );
    yield ids.flatMap((id) => byId.get(id) ?? []);
  }
}

/** Every matching row that the caller may read, a page at a time and with no limit on their number. */
export function scan(
  scope: Scope,
  plan: Plan,
  query: Omit<RowQuery, 'window'>,
): AsyncGenerator<SecuredRow[]> {
  const unmetered = scope.with({ meter: undefined });
  const size = Math.min(PAGE, scope.limit('rows'));
  return query.sorts?.length
    ? bySort(unmetered, plan, query, size)
    : byKey(unmetered, plan, query.filter, size);
}
