import { sql } from 'kysely';
import type { DataRow, Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { and, isNone, oneOf, type Filter } from '../../../../src/query/filter.js';
import type { Holds } from '../../../../src/security/EntityAccess.js';
import { whereSql } from '../../sql/filterSql.js';
import { Projection } from '../../sql/Projection.js';
import { readableColumns } from '../Plan.js';
import type { Scope } from '../Scope.js';

/** A row as it is stored, with nothing hidden, and what the caller's rules say of it. */
export interface Stored {
  row: DataRow;
  holds: Holds;
  isReadable: boolean;
  hidden: readonly string[];
}

const batchLimit = (scope: Scope) =>
  sql`limit ${Math.min(scope.limit('batch') + 1, Number.MAX_SAFE_INTEGER)}`;

/** Locks and loads the rows that match a filter, whether or not the caller may read them, up to one past the batch limit. */
export async function lockRows(scope: Scope, entity: EntityInfo, filter: Filter): Promise<Stored[]> {
  if (isNone(filter)) return [];
  const access = scope.access.to(entity);
  const table = scope.table(entity);
  const conditions = [access.read, ...access.rightsConditions];
  const projection = new Projection(table, readableColumns(entity), { conditions, versionFor: access });
  const key = table.bound.key.map((column) => sql.raw(column.bare(table.alias)));
  // Locking in the order of the keys keeps two batches from waiting for each other.
  const statement = sql`select ${projection.sql} from ${table.source}${whereSql(filter, table)} order by ${sql.join(key.length > 0 ? key : table.keyOrder)} ${batchLimit(scope)} ${sql.raw(table.bound.lockRows)}`;
  const stored: Stored[] = [];
  await scope.connection(entity).query(statement, {
    onRow(raw) {
      const [row, holds] = [projection.rowOf(raw), projection.holdsFor(raw)];
      scope.circumstances.meter?.holdValue(row);
      stored.push({ row, holds, isReadable: holds(access.read), hidden: access.hiddenOn(holds) });
    },
  });
  return stored;
}

/** Locks and loads those of the rows that the caller may read. */
export async function lockReadable(
  scope: Scope,
  entity: EntityInfo,
  ids: readonly Id[],
): Promise<Map<Id, Stored>> {
  const rows = await lockRows(scope, entity, and(oneOf('id', ids), scope.access.to(entity).read));
  return new Map(rows.map((stored) => [stored.row.id, stored]));
}

/** Some fields of the rows that match a filter, which is taken as it is, up to one past the batch limit. */
export async function selectFields(
  scope: Scope,
  entity: EntityInfo,
  filter: Filter,
  names: readonly string[] = [],
): Promise<DataRow[]> {
  if (isNone(filter)) return [];
  const table = scope.table(entity);
  const projection = new Projection(
    table,
    ['id', ...names].map((name) => entity.field(name)),
  );
  const raws = await scope
    .connection(entity)
    .query(sql`select ${projection.sql} from ${table.source}${whereSql(filter, table)} ${batchLimit(scope)}`);
  return raws.map((raw) => projection.rowOf(raw));
}

/** Those of the ids whose rows match a filter. */
export async function idsMatching(
  scope: Scope,
  entity: EntityInfo,
  ids: Iterable<unknown>,
  filter: Filter,
): Promise<Set<unknown>> {
  const given = [...new Set(ids)].filter((id) => id !== null && id !== undefined) as Id[];
  return new Set((await selectFields(scope, entity, and(oneOf('id', given), filter))).map(({ id }) => id));
}
