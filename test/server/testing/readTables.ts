import { sql } from 'kysely';
import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { coreBySystem, type Core } from '../Core.js';
import type { Server } from '../Server.js';
import { Table } from '../sql/Table.js';
import { Recording } from './Recording.js';
import { HASH } from './scrub.js';

async function addHashes(core: Core, entity: EntityInfo, rows: Values[]): Promise<void> {
  const table = new Table(core.tableOf(entity));
  const stored = await core
    .databaseOf(entity)
    .query(
      sql`select ${table.selected('id')} as _id, ${table.selected('password')} as _hash from ${table.source}`,
    );
  const hashes = new Map(stored.map(({ _id, _hash }) => [table.decode('id', _id), _hash]));
  for (const row of rows) row.password = hashes.get(row.id);
}

/** An existing table may hold a hash of any kind, which `present` would not know from other text. */
export const withoutHash = ({ isUser }: EntityInfo, row: Values): Values =>
  isUser && typeof row.password === 'string' ? { ...row, password: HASH } : row;

/** Every entity's rows, in the order of their keys. A user's `password` is its hash, which `withoutHash` takes out. */
export function readTables({ system }: Pick<Server, 'system'>): Promise<Map<EntityInfo, Values[]>> {
  const core = coreBySystem.get(system);
  if (!core) throw new TypeError('The first argument must be a server from createServer.');
  return Recording.aside(async () => {
    const tables = new Map<EntityInfo, Values[]>();
    for (const entity of core.registry.entities) {
      const rows: Values[] = (await system.get(entity.modelClass)).map(({ _version, ...row }) => row);
      if (entity.isUser) await addHashes(core, entity, rows);
      tables.set(entity, rows);
    }
    return tables;
  });
}
