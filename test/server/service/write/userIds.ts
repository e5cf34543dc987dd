import { sql } from 'kysely';
import { batchesOf } from '../../../../src/csv/batchesOf.js';
import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { problem } from '../../../../src/model/problems.js';
import { ALL } from '../../../../src/query/filter.js';
import type { Connection } from '../../db/Database.js';
import { FORMER_USER } from '../../db/ownTables.js';
import type { Sql } from '../../db/SqlDialect.js';
import type { Scope } from '../Scope.js';
import type { Draft } from './Draft.js';
import type { Mutation } from './Mutation.js';
import { idsMatching } from './storedRows.js';

// `owner` holds a user's id as text and names no entity. So whoever got an id that another user has or had, in any
// user entity and of any kind of key, would own that user's rows.

const AT_ONCE = 1000;

/** Notes the ids of users who are being deleted. */
export async function retireIds({ transaction, now }: Mutation, ids: readonly Id[]): Promise<void> {
  for (const batch of batchesOf(ids, AT_ONCE)) {
    const rows = batch.map((id) => sql`(${FORMER_USER + id}, ${now.toISOString()})`);
    await transaction.query(
      sql`insert into _entity_admin (key, value) values ${sql.join(rows)} on conflict (key) do nothing`,
    );
  }
}

/** Those of the texts that a column holds. */
async function heldIn(
  connection: Connection,
  table: string,
  column: string,
  texts: readonly string[],
  condition: Sql = sql``,
): Promise<string[]> {
  const isWanted = connection.dialect.isAmong('text', sql.id(column), texts);
  const rows = await connection.query(
    sql`select distinct ${sql.id(column)} as held from ${sql.id(table)} where ${isWanted}${condition}`,
  );
  return rows.map(({ held }) => String(held));
}

async function idsInOtherEntities(scope: Scope, entity: EntityInfo, ids: string[]): Promise<string[]> {
  const found: unknown[][] = [];
  for (const other of scope.core.userEntities.filter((user) => user !== entity)) {
    const keys = ids.map((id) => other.idField.coerce(id));
    found.push([...(await idsMatching(scope.asSystem, other, keys, ALL))]);
  }
  return found.flat().map(String);
}

/** The audit trail tells of users who were deleted without a note, by SQL or by an earlier release. */
async function formerIds(scope: Scope, ids: string[]): Promise<string[]> {
  const found: string[][] = [];
  const keys = ids.map((id) => FORMER_USER + id);
  for (const database of scope.core.keepers) {
    const entities = scope.core.entitiesIn(database);
    const connection = scope.connection(database);
    const noted = await heldIn(connection, '_entity_admin', 'key', keys);
    found.push(noted.map((key) => key.slice(FORMER_USER.length)));
    for (const { name } of entities.filter(({ isUser }) => isUser))
      found.push(await heldIn(connection, '_audit', 'row_id', ids, sql` and entity = ${name}`));
  }
  return found.flat();
}

/** Without an audit trail, only the rows that such a user left behind tell of them. This reads every table. */
async function ownerIds(scope: Scope, ids: string[]): Promise<string[]> {
  const found: string[][] = [];
  for (const entity of scope.core.registry.entities) {
    const table = scope.table(entity);
    if (!table.bound.findColumn('owner') || table.bound.bounds?.read === false) continue;
    const rows = await scope
      .connection(entity)
      .query(
        sql`select distinct ${table.selected('owner')} as held from ${table.source} where ${table.isAmong('owner', ids)}`,
      );
    found.push(rows.map(({ held }) => String(held)));
  }
  return found.flat();
}

/** Complains of the chosen ids that are or were another user's. None is that of a user in the entity itself. */
export async function checkChosenIds(
  scope: Scope,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<void> {
  const ids = drafts.map(({ id }) => String(id));
  if (ids.length === 0) return;
  // In this order, a user who is being deleted just now is found as one or the other.
  const present = new Set(await idsInOtherEntities(scope, entity, ids));
  const former = new Set([
    ...(await formerIds(scope, ids)),
    // The system, bringing in data, may create rows before their owners.
    ...(scope.caller.isSystem ? [] : await ownerIds(scope, ids)),
  ]);
  for (const draft of drafts) {
    const id = String(draft.id);
    if (present.has(id) || former.has(id))
      draft.complain('id', [problem(present.has(id) ? 'problem.unique' : 'problem.formerUser')]);
  }
}

/** Integer keys above `floor` that no user has or had. A counter knows only of its own table, and starts anew with it. */
export async function unusedKeys(
  { scope }: Mutation,
  entity: EntityInfo,
  count: number,
  floor: bigint,
  next: (count: number, floor: bigint) => Promise<bigint[]>,
): Promise<bigint[]> {
  let unused: bigint[] = [];
  for (let [asked, last] = [count, floor]; ; asked = Math.min(asked * 2, AT_ONCE)) {
    const keys = await next(asked, last);
    const ids = keys.map(String);
    const used = new Set([
      ...(await idsInOtherEntities(scope, entity, ids)),
      ...(await formerIds(scope, ids)),
    ]);
    unused = [...unused, ...keys.filter((key) => !used.has(String(key)))];
    if (unused.length >= count) return unused.slice(0, count);
    last = keys.at(-1) ?? last;
  }
}
