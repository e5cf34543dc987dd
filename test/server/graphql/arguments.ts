import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { OrderBy } from '../../../src/query/order.js';
import { parseWire } from '../../../src/query/parseWire.js';
import type { WireFilters } from '../../../src/query/wire.js';
import { sortsOf } from '../service/crudService.js';
import { wholeNumber, windowOf, type Page, type RowQuery, type Window } from '../service/Plan.js';
import type { Scope } from '../service/Scope.js';

export interface ListArguments extends WireFilters {
  orderBy?: (OrderBy | null)[] | null;
  skip?: number | null;
  take?: number | null;
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}

/** A cursor is a row's position, and both bounds leave their own row out. */
function cursorWindow({ first, after, last, before }: ListArguments): Window {
  const start = (wholeNumber('after', after) ?? -1) + 1;
  const end = Math.min(
    wholeNumber('before', before) ?? Infinity,
    start + (wholeNumber('first', first) ?? Infinity),
  );
  const tail = wholeNumber('last', last);
  return { start, end, ...(tail !== undefined && { last: tail }) };
}

export function queryOf(scope: Scope, entity: EntityInfo, args: ListArguments, isPaged = false): RowQuery {
  return {
    filter: parseWire(entity, args, scope.core.limits),
    sorts: sortsOf(entity, args.orderBy),
    window: isPaged ? cursorWindow(args) : windowOf(args),
  };
}

export function connectionOf({ rows, start, total }: Page) {
  const cursorAt = (position: number) => (rows.length > 0 ? String(position) : null);
  return {
    totalCount: total,
    items: rows,
    edges: rows.map((node, at) => ({ cursor: String(start + at), node })),
    pageInfo: {
      hasPreviousPage: start > 0,
      hasNextPage: start + rows.length < total,
      startCursor: cursorAt(start),
      endCursor: cursorAt(start + rows.length - 1),
    },
  };
}
