import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { and, isNone, type Filter } from '../../../src/query/filter.js';
import { secureFilter } from '../../../src/security/secureFilter.js';
import type { Sql } from '../db/SqlDialect.js';
import { overLimit } from '../errors.js';
import { whereSql } from '../sql/filterSql.js';
import { orderSql } from '../sql/orderSql.js';
import { pageWhereSql } from '../sql/pageWhereSql.js';
import { EVERYTHING, hasFormulas, type Plan, type RowQuery, type SecuredRow } from './Plan.js';
import { RowShaper } from './RowShaper.js';
import type { Scope } from './Scope.js';

/** The rows that the caller may read and that match their filter, as far as they can see. */
export const readable = ({ access }: Scope, entity: EntityInfo, filter: Filter): Filter =>
  and(access.to(entity).read, secureFilter(access, entity, filter));

/**
 * One row past the limit is asked for, so that going over it is seen and never cut off in silence. The number is in
 * the text, since SQLite compiles a statement anew whenever a limit is bound to it.
 */
export function limitSql(scope: Scope, wanted: number): Sql {
  return sql.raw(`limit ${Math.min(wanted, Math.floor(scope.limit('rows')) + 1, Number.MAX_SAFE_INTEGER)}`);
}

export function checkRowLimit(scope: Scope, count: number): void {
  const limit = scope.limit('rows');
  if (count > limit)
    throw overLimit(
      `A list may have at most ${limit} rows. Narrow it, or read it in pages with skip and take.`,
    );
}

const namesIds = (filter: Filter): boolean =>
  filter.kind === 'and' ? filter.items.some(namesIds) : filter.kind === 'in' && filter.field === 'id';

/**
 * One statement, for the plan's rows and most of their references. `total` is the number of all matching rows, where
 * it is asked for and the window has any.
 */
export async function selectWindow(
  scope: Scope,
  plan: Plan,
  { filter, sorts = [], window = EVERYTHING }: RowQuery,
  withTotal: boolean,
): Promise<{ rows: SecuredRow[]; total: number | undefined }> {
  const { entity } = plan;
  const secured = readable(scope, entity, filter);
  if (isNone(secured) || window.end <= window.start) return { rows: [], total: undefined };
  const table = scope.table(entity);
  const shaper = new RowShaper(scope.access, plan, table);
  const joins = sql.join(shaper.joins, sql``);
  const order = orderSql(scope.access, sorts, table);
  const offset = window.start > 0 ? sql` offset ${window.start}` : sql``;
  const where = withTotal
    ? whereSql(secured, table)
    : pageWhereSql(scope.access, secured, sorts, window.end, table);
  const choice = sql`${where} order by ${order} ${limitSql(scope, window.end - window.start)}${offset}`;
  const counted = sql.raw(withTotal ? ', count(*) over () as _total' : '');
  // Choosing the page by its keys first keeps the joins from being made for rows that are then skipped or sorted out.
  const byKeys = () => {
    const key = table.bound.key.map((column) => column.bare(table.alias));
    const keys = sql`select ${sql.raw(key.map((part, at) => `${part} as _key${at}`).join(', '))}${counted} from ${table.source}${choice}`;
    const isChosen = sql.raw(key.map((part, at) => `${part} = page._key${at}`).join(' and '));
    return sql`select ${shaper.columns}${sql.raw(withTotal ? ', page._total' : '')} from (${keys}) as page cross join ${table.source}${joins} where ${isChosen} order by ${order}`;
  };
  // Formulas, and the values of an existing table, take work to select too.
  const isCostly = shaper.joins.length > 0 || hasFormulas(plan) || table.bound.existing !== undefined;
  const statement =
    table.bound.hasUniqueKey && (withTotal || (isCostly && !namesIds(secured)))
      ? byKeys()
      : sql`select ${shaper.columns}${counted} from ${table.source}${joins}${choice}`;
  const rows: SecuredRow[] = [];
  let total: number | undefined;
  await scope.read(entity, statement, (raw) => {
    rows.push(shaper.shape(raw, scope.circumstances.meter));
    if (withTotal) total = Number(raw._total);
  });
  checkRowLimit(scope, rows.length);
  return { rows, total };
}

export const selectRows = async (scope: Scope, plan: Plan, query: RowQuery): Promise<SecuredRow[]> =>
  (await selectWindow(scope, plan, query, false)).rows;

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
