import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { and, isNone, type Filter } from '../../../src/query/filter.js';
import { secureFilter } from '../../../src/security/secureFilter.js';
import type { Sql } from '../db/SqlDialect.js';
import { overLimit } from '../errors.js';
import { whereSql } from '../sql/filterSql.js';
import { orderSql } from '../sql/orderSql.js';
import { EVERYTHING, type Plan, type RowQuery, type SecuredRow } from './Plan.js';
import { RowShaper } from './RowShaper.js';
import type { Scope } from './Scope.js';

/** The rows that the caller may read and that match their filter, as far as they can see. */
export const readable = ({ access }: Scope, entity: EntityInfo, filter: Filter): Filter =>
  and(access.to(entity).read, secureFilter(access, entity, filter));

/** One row past the limit is asked for, so that going over it is seen and never cut off in silence. */
export function limitSql(scope: Scope, wanted: number): Sql {
  return sql`limit ${Math.min(wanted, scope.limit('rows') + 1, Number.MAX_SAFE_INTEGER)}`;
}

export function checkRowLimit(scope: Scope, count: number): void {
  const limit = scope.limit('rows');
  if (count > limit)
    throw overLimit(
      `A list may have at most ${limit} rows. Narrow it, or read it in pages with skip and take.`,
    );
}

/** One statement, without the plan's relations. */
export async function selectRows(
  scope: Scope,
  plan: Plan,
  { filter, sorts = [], window = EVERYTHING }: RowQuery,
): Promise<SecuredRow[]> {
  const { entity } = plan;
  const secured = readable(scope, entity, filter);
  if (isNone(secured) || window.end <= window.start) return [];
  const table = scope.table(entity);
  const shaper = new RowShaper(scope.access.to(entity), plan, table);
  const page = sql`${limitSql(scope, window.end - window.start)}${window.start > 0 ? sql` offset ${window.start}` : sql``}`;
  const raws = await scope.read(
    entity,
    sql`select ${shaper.sql} from ${table.source}${whereSql(secured, table)} order by ${orderSql(scope.access, sorts, table)} ${page}`,
  );
  checkRowLimit(scope, raws.length);
  return raws.map((raw) => shaper.shape(raw));
}

export async function countRows(scope: Scope, entity: EntityInfo, filter: Filter): Promise<number> {
  const secured = readable(scope, entity, filter);
  if (isNone(secured)) return 0;
  const table = scope.table(entity);
  const [row] = await scope.read(
    entity,
    sql`select count(*) as count from ${table.source}${whereSql(secured, table)}`,
  );
  return Number(row?.count);
}
