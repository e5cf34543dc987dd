import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { and, isNull, not, oneOf } from '../../../src/query/filter.js';
import { withIds } from '../../../src/query/withIds.js';
import { notFound } from '../errors.js';
import { whereSql } from '../sql/filterSql.js';
import { planOf } from './Plan.js';
import type { StoredFile } from './readFile.js';
import { readRows } from './readRows.js';
import type { Scope } from './Scope.js';
import { readable } from './selectRows.js';

/** The content of a `bytes` field, where the caller may read the row and may see that field. */
export async function readBytes(
  scope: Scope,
  entity: EntityInfo,
  id: unknown,
  name: string,
): Promise<StoredFile | undefined> {
  if (entity.findField(name)?.storedAs !== 'bytes') return undefined;
  const [row] = await readRows(scope, planOf(entity, { fields: [name] }), { filter: withIds(entity, [id]) });
  const size = row?.[name];
  if (!row || typeof size !== 'number') return undefined;
  const table = scope.table(entity);
  const column = sql.raw(`cast(${table.bound.column(name).bare(table.alias)} as ${table.dialect.bytes})`);
  const where = whereSql(readable(scope, entity, and(oneOf('id', [row.id]), not(isNull(name)))), table);
  return {
    id: String(row.id),
    name,
    contentType: 'application/octet-stream',
    size,
    async content(start = 0, length = size) {
      // A download lasts as long as its client takes, so its reads are not added up.
      const [piece] = await scope
        .with({ meter: undefined })
        .read(
          entity,
          sql`select substr(${column}, ${start + 1}, ${length}) as content, ${table.column(name)} as size from ${table.source}${where} limit 1`,
        );
      // Pieces of two contents would make a file that never was.
      if (piece?.size !== size) throw notFound();
      return (piece.content as Uint8Array<ArrayBuffer> | null) ?? new Uint8Array();
    },
  };
}
