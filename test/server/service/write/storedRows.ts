import { sql } from 'kysely';
import type { DataRow, Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { and, isNone, oneOf, type Filter } from '../../../../src/query/filter.js';
import type { Holds } from '../../../../src/security/EntityAccess.js';
import { CHECKS } from '../../../../src/security/aclsOf.js';
import { whereSql } from '../../sql/filterSql.js';
import { Projection } from '../../sql/Projection.js';
import { readableColumns, readableFields } from '../Plan.js';
import type { Scope } from '../Scope.js';

/** A row as it is stored, with nothing hidden, and what the caller's rules say of it. */
export interface Stored {
  row: DataRow;
  holds: Holds;
  isReadable: boolean;
  hidden: readonly string[];
  /** The values of its formulas, where the app's code will be shown them. */
  formulas?: Values | undefined;
  /** The row as the request found it, where the hooks of this very mutation have changed it since. */
  original?: DataRow | undefined;
}

/** Whether a row has changed since the caller loaded the given version. What their own request has led to does not count. */
export const isStale = ({ row, original }: Stored, version: unknown): boolean =>
  version !== row._version && version !== (original ?? row)._version;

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
      const original = scope.circumstances.hookWrites?.originalOf(entity, row.id);
      stored.push({ row, holds, isReadable: holds(access.read), hidden: access.hiddenOn(holds), original });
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

/** Whether a hook or one of the caller's checks may be shown an entity's rows. Formulas are loaded only for those. */
export const isShownToApp = ({ core, access }: Scope, entity: EntityInfo): boolean =>
  core.hooksOf(entity).length > 0 ||
  access.to(entity).grants.some(({ acl }) => Object.values(CHECKS).some((check) => acl[check] !== undefined));

/** The values of the formulas of some rows, by id, over all data. It takes no statement where there are none. */
export async function formulasOf(
  scope: Scope,
  entity: EntityInfo,
  ids: readonly Id[],
): Promise<Map<Id, Values>> {
  const names = entity.formulaFields.map(({ name }) => name);
  const rows = names.length > 0 ? await selectFields(scope.asSystem, entity, oneOf('id', ids), names) : [];
  return new Map(rows.map(({ id, ...formulas }) => [id, formulas]));
}

/** Rows that this transaction has locked or made, as they are now. One that has been deleted is missing. */
export async function reread(
  scope: Scope,
  entity: EntityInfo,
  ids: readonly Id[],
): Promise<Map<Id, Pick<Stored, 'row' | 'formulas'>>> {
  if (ids.length === 0) return new Map();
  const table = scope.table(entity);
  const projection = new Projection(table, readableFields(entity), { versionFor: scope.access.to(entity) });
  const raws = await scope
    .connection(entity)
    .query(sql`select ${projection.sql} from ${table.source}${whereSql(oneOf('id', ids), table)}`);
  return new Map(
    raws.map((raw) => {
      const row = projection.rowOf(raw);
      const formulas = Object.fromEntries(entity.formulaFields.map(({ name }) => [name, row[name]]));
      for (const name of Object.keys(formulas)) delete row[name];
      return [row.id, { row, formulas }];
    }),
  );
}
