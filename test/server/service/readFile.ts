import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { coerceUuid } from '../../../src/model/fieldTypes/uuid.js';
import { and, equal } from '../../../src/query/filter.js';
import { withIds } from '../../../src/query/withIds.js';
import type { Database } from '../db/Database.js';
import { notFound } from '../errors.js';
import { planOf } from './Plan.js';
import { readRows } from './readRows.js';
import type { Scope } from './Scope.js';

export interface StoredFile {
  id: string;
  name: string;
  contentType: string;
  size: number;
  /** Without arguments, the whole file. It rejects where the file has been deleted meanwhile. */
  content(start?: number, length?: number): Promise<Uint8Array<ArrayBuffer>>;
}

async function findIn(scope: Scope, database: Database, id: string): Promise<StoredFile | undefined> {
  const [file] = await scope.read(
    database,
    sql`select entity, field, row_id, name, content_type, size from _files where id = ${id}`,
  );
  const entity = scope.core.registry.find(String(file?.entity));
  const field = entity?.findField(String(file?.field));
  if (!file || !entity || !field?.type.isFile) return undefined;
  const filter = and(withIds(entity, [file.row_id]), equal(field.name, id));
  if ((await readRows(scope, planOf(entity, { fields: [] }), { filter })).length === 0) return undefined;
  return {
    id,
    name: String(file.name),
    contentType: String(file.content_type),
    size: Number(file.size),
    async content(start = 0, length = Number(file.size)) {
      // A download lasts as long as its client takes, so its reads are not added up.
      const [row] = await scope
        .with({ meter: undefined })
        .read(
          database,
          sql`select substr(content, ${start + 1}, ${length}) as content from _files where id = ${id}`,
        );
      if (!row) throw notFound();
      return (row.content as Uint8Array<ArrayBuffer> | null) ?? new Uint8Array();
    },
  };
}

/** A file, where the caller may read the row that holds it and may see that field. */
export async function readFile(scope: Scope, given: unknown): Promise<StoredFile | undefined> {
  const id = coerceUuid(given);
  const holds = ({ fields }: EntityInfo) => fields.some((field) => field.type.isFile);
  for (const database of scope.core.keepers.filter((keeper) => scope.core.entitiesIn(keeper).some(holds))) {
    const file = id && (await findIn(scope, database, id));
    if (file) return file;
  }
  return undefined;
}
