import { sql } from 'kysely';
import type { Id } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { withIds } from '../../../src/query/withIds.js';
import type { Core } from '../Core.js';
import type { Connection, RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { callerOf, type Caller } from '../service/Caller.js';
import { readableColumns } from '../service/Plan.js';
import { whereSql } from '../sql/filterSql.js';
import { Projection } from '../sql/Projection.js';
import { Table } from '../sql/Table.js';

/** A user as sign-in has found them. */
export interface Account {
  entity: EntityInfo;
  id: Id;
  hash: string;
}

const randomText = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(32)), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );

/** A token starts with its user's entity, as a session is kept in that entity's database. */
function entityOf(core: Core, token: string): EntityInfo | undefined {
  return core.userEntities.find(({ name }) => token.startsWith(`${name}.`));
}

const insertSession = (digest: string, entity: string, userId: unknown, expires: unknown) =>
  sql`insert into _sessions (digest, entity, user_id, expires) values (${digest}, ${entity}, ${String(userId)}, ${expires})`;

/**
 * In an existing table, another program may change a password, or give a deleted user's key to someone else. So a
 * session there has a second row, whose digest holds only for as long as the password's hash does.
 */
const sealOf = (core: Core, token: string, hash: unknown) =>
  core.platform.digest(`seal ${token} ${String(hash)}`);

/** Gives the session's token. Only its digest is stored, so a copy of the database signs nobody in. */
export async function startSession(
  core: Core,
  connection: Connection,
  { entity, id, hash }: Account,
  expires: number,
): Promise<string> {
  const token = `${entity.name}.${randomText()}`;
  await connection.query(sql`delete from _sessions where expires <= ${Date.now()}`);
  await connection.query(insertSession(core.platform.digest(token), entity.name, id, expires));
  if (core.tableOf(entity).existing)
    await connection.query(insertSession(sealOf(core, token, hash), entity.name, id, expires));
  return token;
}

const isSession = (digest: string, { name }: EntityInfo) =>
  sql`digest = ${digest} and entity = ${name} and expires > ${Date.now()}`;

/** The sessions may be in another database than such a user. */
async function userInExisting(
  core: Core,
  table: Table,
  columns: Sql,
  token: string,
): Promise<RawRow | undefined> {
  const { entity } = table;
  const userIdOf = async (digest: string) =>
    (
      await core
        .keeperOf(entity)
        ?.query(sql`select user_id from _sessions where ${isSession(digest, entity)}`)
    )?.[0]?.user_id;
  const id = await userIdOf(core.platform.digest(token));
  if (id === undefined) return undefined;
  const [raw] = await core
    .databaseOf(entity)
    .query(
      sql`select ${columns}, ${table.selected('password')} as _hash from ${table.source}${whereSql(withIds(entity, [id]), table)}`,
    );
  return raw && (await userIdOf(sealOf(core, token, raw._hash))) === id ? raw : undefined;
}

async function userInOwn(core: Core, table: Table, columns: Sql, token: string): Promise<RawRow | undefined> {
  const { entity, dialect } = table;
  const keyType = sql.raw(dialect.columnTypes[entity.idField.storedAs]);
  const userId = sql`select cast(user_id as ${keyType}) from _sessions where ${isSession(core.platform.digest(token), entity)}`;
  const [raw] = await core
    .databaseOf(entity)
    .query(sql`select ${columns} from ${table.source} where ${table.column('id')} = (${userId})`);
  return raw;
}

/** The user as they are stored now, or undefined where the session has ended. */
export async function resumeSession(core: Core, token: string): Promise<Caller | undefined> {
  const entity = entityOf(core, token);
  if (!entity) return undefined;
  const table = new Table(core.tableOf(entity));
  const projection = new Projection(table, readableColumns(entity));
  const raw = await (table.bound.existing ? userInExisting : userInOwn)(core, table, projection.sql, token);
  return raw && callerOf(core, projection.rowOf(raw), entity);
}

export async function endSession(core: Core, token: string): Promise<void> {
  const entity = entityOf(core, token);
  if (!entity) return;
  await core
    .keeperOf(entity)
    ?.atomically((transaction) =>
      transaction.query(sql`delete from _sessions where digest = ${core.platform.digest(token)}`),
    );
}

/** Lets one session outlive work that ends all of its user's sessions. */
export async function keepingSession(
  core: Core,
  connection: Connection,
  token: string,
  work: () => Promise<unknown>,
): Promise<void> {
  const [session] = await connection.query(
    sql`delete from _sessions where digest = ${core.platform.digest(token)} returning user_id, expires`,
  );
  await work();
  const entity = entityOf(core, token);
  if (!session || !entity) return;
  const keep = (digest: string) =>
    connection.query(insertSession(digest, entity.name, session.user_id, session.expires));
  await keep(core.platform.digest(token));
  const table = new Table(core.tableOf(entity));
  if (!table.bound.existing) return;
  const [raw] = await connection.query(
    sql`select ${table.selected('password')} as _hash from ${table.source}${whereSql(withIds(entity, [session.user_id]), table)}`,
  );
  await keep(sealOf(core, token, raw?._hash));
}

/** Follows from the session's token, which scripts cannot read, so it needs no storing and cannot be planted. */
export const xsrfTokenOf = (core: Core, token: string): string => core.platform.digest(`xsrf ${token}`);
