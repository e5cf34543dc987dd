import { sql } from 'kysely';
import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { Connection } from '../../db/Database.js';

/** Signs users out everywhere, in the transaction that deletes them or sets their passwords. */
export async function endSessionsOf(
  connection: Connection,
  entity: EntityInfo,
  userIds: readonly Id[],
): Promise<void> {
  if (!entity.isUser || userIds.length === 0) return;
  const isTheirs = connection.dialect.isAmong('text', sql.id('user_id'), userIds.map(String));
  await connection.query(sql`delete from _sessions where entity = ${entity.name} and ${isTheirs}`);
}
