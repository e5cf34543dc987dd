import { sql } from 'kysely';
import type { Id } from '../../../src/model/Backend.js';
import { hasCode } from '../../../src/query/EntityError.js';
import { and, oneOf, type Filter } from '../../../src/query/filter.js';
import { whereSql } from '../sql/filterSql.js';
import { orderSql } from '../sql/orderSql.js';
import { Meter } from './Meter.js';
import type { Plan, RowQuery, SecuredRow } from './Plan.js';
import { readRows } from './readRows.js';
import type { Scope } from './Scope.js';
import { readable } from './selectRows.js';

/** Small enough for a page to be collected young. Larger ones outlive that and swell the heap. */
const PAGE_ROWS = 500;
const PAGE_BYTES = 4 * 1024 * 1024;

/** Reads pages with as many rows as fit in some megabytes. Each page has the limits of a request to itself. */
class Pages {
  private readonly most: number;
  private size: number;

  constructor(private readonly scope: Scope) {
    this.size = this.most = Math.min(PAGE_ROWS, scope.limit('rows'));
  }

  /** A scope for one read. */
  fresh(dataBytes = Infinity): { scope: Scope; meter: Meter } {
    const { core, circumstances } = this.scope;
    const limits = {
      ...core.limits,
      queryCost: Infinity,
      dataBytes: Math.min(dataBytes, core.limits.dataBytes),
    };
    const meter = new Meter(limits, circumstances.meter?.isCancelled);
    return { scope: this.scope.with({ meter }), meter };
  }

  /** `size` is the number of rows that were asked for in the end. */
  async read(
    read: (scope: Scope, size: number) => Promise<SecuredRow[]>,
  ): Promise<{ rows: SecuredRow[]; size: number }> {
    for (;;) {
      const { size } = this;
      const { scope, meter } = this.fresh(size > 1 ? PAGE_BYTES : Infinity);
      try {
        const rows = await read(scope, size);
        if (meter.bytes < PAGE_BYTES / 4) this.size = Math.min(size * 2, this.most);
        return { rows, size };
      } catch (error) {
        if (size === 1 || !meter.isFull || !hasCode(error, 'LIMIT_EXCEEDED')) throw error;
        this.size = Math.ceil(size / 8);
      }
    }
  }
}

async function* byKey(pages: Pages, plan: Plan, filter: Filter): AsyncGenerator<SecuredRow[]> {
  for (let rest: Filter | undefined = filter; rest;) {
    const wanted: Filter = rest;
    const { rows, size } = await pages.read((scope, end) =>
      readRows(scope, plan, { filter: wanted, window: { start: 0, end } }),
    );
    const last: Id | undefined = rows[size - 1]?.id;
    rest =
      last === undefined
        ? undefined
        : and({ kind: 'compare', field: 'id', comparison: 'greaterThan', value: last }, filter);
    if (rows.length > 0) yield rows;
  }
}

/** The keys of all matching rows in order, as JSON lists in bytes, which take no room on the heap. */
async function sortedKeys(scope: Scope, { entity }: Plan, { filter, sorts = [] }: RowQuery) {
  const table = scope.table(entity);
  const encoder = new TextEncoder();
  const lists: Uint8Array[] = [];
  const ids: unknown[] = [];
  const pack = () => lists.push(encoder.encode(JSON.stringify(ids.splice(0))));
  await scope.read(
    entity,
    sql`select ${table.selected('id')} as _id from ${table.source}${whereSql(readable(scope, entity, filter), table)} order by ${orderSql(scope.access, sorts, table)}`,
    ({ _id }) => {
      if (ids.push(table.decode('id', _id)) === PAGE_ROWS) pack();
    },
  );
  pack();
  return lists;
}

async function inOrder(scope: Scope, plan: Plan, ids: Id[]): Promise<SecuredRow[]> {
  const rows = await readRows(scope, plan, { filter: oneOf('id', ids) });
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

/** Sorting anew for each page would take quadratic time, so the keys are sorted once. */
async function* bySort(pages: Pages, plan: Plan, query: RowQuery): AsyncGenerator<SecuredRow[]> {
  const decoder = new TextDecoder();
  for (const list of await sortedKeys(pages.fresh().scope, plan, query)) {
    const ids = JSON.parse(decoder.decode(list)) as Id[];
    while (ids.length > 0) {
      const { rows, size } = await pages.read((scope, end) => inOrder(scope, plan, ids.slice(0, end)));
      ids.splice(0, size);
      yield rows;
    }
  }
}

/** Every matching row that the caller may read, a page at a time and with no limit on their number. */
export function scan(
  scope: Scope,
  plan: Plan,
  query: Omit<RowQuery, 'window'>,
): AsyncGenerator<SecuredRow[]> {
  const pages = new Pages(scope);
  const table = scope.table(plan.entity);
  // Text keys go by code point, which is not the order of their index on PostgreSQL.
  const isText = ['text', 'symbol'].includes(table.kindOf('id'));
  return query.sorts?.length || isText || !table.bound.hasUniqueKey
    ? bySort(pages, plan, query)
    : byKey(pages, plan, query.filter);
}
