import { sql } from 'kysely';
import type { Id } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Core } from '../Core.js';
import type { Connection } from '../db/Database.js';
import { callerOf, type Caller } from '../service/Caller.js';
import { readableFields } from '../service/Plan.js';
import { Projection } from '../sql/Projection.js';
import { Table } from '../sql/Table.js';

const randomText = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(32)), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );

/** A token starts with its user's entity, as a session is kept in that entity's database. */
function entityOf(core: Core, token: string): EntityInfo | undefined {
  return core.userEntities.find(({ name }) => token.startsWith(`${name}.`));
}

/** Gives the session's token. Only its digest is stored, so a copy of the database signs nobody in. */
export async function startSession(
  core: Core,
  connection: Connection,
  entity: EntityInfo,
  userId: Id,
  expires: number,
): Promise<string> {
  const token = `${entity.name}.${randomText()}`;
  await connection.query(sql`delete from _sessions where expires <= ${Date.now()}`);
  await connection.query(
    sql`insert into _sessions (digest, entity, user_id, expires) values (${core.platform.digest(token)}, ${entity.name}, ${String(userId)}, ${expires})`,
  );
  return token;
}

/** The user as they are stored now, or undefined where the session has ended. */
export async function resumeSession(core: Core, token: string): Promise<Caller | undefined> {
  const entity = entityOf(core, token);
  if (!entity) return undefined;
  const database = core.databaseOf(entity);
  const table = new Table(entity, database.dialect);
  const projection = new Projection(table, readableFields(entity), []);
  const keyType = sql.raw(database.dialect.columnTypes[entity.idField.storedAs]);
  const userId = sql`select cast(user_id as ${keyType}) from _sessions where digest = ${core.platform.digest(token)} and entity = ${entity.name} and expires > ${Date.now()}`;
  const [raw] = await database.query(
    sql`select ${projection.sql} from ${table.source} where ${table.column('id')} = (${userId})`,
  );
  return raw && callerOf(core, projection.rowOf(raw), entity);
}

export async function endSession(core: Core, token: string): Promise<void> {
  const entity = entityOf(core, token);
  if (!entity) return;
  await core
    .databaseOf(entity)
    .atomically((transaction) =>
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
    sql`delete from _sessions where digest = ${core.platform.digest(token)} returning digest, entity, user_id, expires`,
  );
  await work();
  if (session)
    await connection.query(
      sql`insert into _sessions (digest, entity, user_id, expires) values (${sql.join(Object.values(session))})`,
    );
}

/** Follows from the session's token, which scripts cannot read, so it needs no storing and cannot be planted. */
export const xsrfTokenOf = (core: Core, token: string): string => core.platform.digest(`xsrf ${token}`);
