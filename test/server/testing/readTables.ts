import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { coreBySystem, type Core } from '../Core.js';
import type { Server } from '../Server.js';
import { Recording } from './Recording.js';

async function addHashes(core: Core, entity: EntityInfo, rows: Values[]): Promise<void> {
  const stored = await core.databaseOf(entity).queryText(`select "id", "password" from "${entity.name}"`);
  const hashes = new Map(stored.map(({ id, password }) => [id, password]));
  for (const row of rows) row.password = hashes.get(row.id);
}

/** Every entity's rows, in the order of their keys. A user's `password` is its hash, which `present` takes out. */
export function readTables({ system }: Pick<Server, 'system'>): Promise<Map<EntityInfo, Values[]>> {
  const core = coreBySystem.get(system);
  if (!core) throw new TypeError('The first argument must be a server from createServer.');
  return Recording.aside(async () => {
    const tables = new Map<EntityInfo, Values[]>();
    for (const entity of core.registry.entities) {
      const rows: Values[] = await system.get(entity.modelClass);
      if (entity.isUser) await addHashes(core, entity, rows);
      tables.set(entity, rows);
    }
    return tables;
  });
}
