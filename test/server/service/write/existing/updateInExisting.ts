import { sql } from 'kysely';
import type { Id } from '../../../../../src/model/Backend.js';
import type { Connection } from '../../../db/Database.js';
import { updateExisting } from '../../../sql/existingWriteSql.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import { VERSION } from '../../../storage/StorageMapping.js';
import type { Draft } from '../Draft.js';
import type { Mutation } from '../Mutation.js';
import { blameRows, Miscount } from './blameRows.js';
import { valuesOf, writableColumns } from './columnValues.js';
import { explainViolation } from './explainViolation.js';
import { readBack } from './readBack.js';

/** A row whose key has changed takes its history and its files along. */
async function follow(connection: Connection, { entity }: BoundTable, from: Id, to: Id): Promise<void> {
  for (const own of ['_audit', '_files']) {
    await connection.query(
      sql`update ${sql.id(own)} set row_id = ${String(to)} where entity = ${entity.name} and row_id = ${String(from)}`,
    );
  }
}

export async function updateInExisting(
  mutation: Mutation,
  table: BoundTable,
  drafts: readonly Draft[],
): Promise<void> {
  const values = await valuesOf(mutation, table, drafts);
  const movesKey = ({ changedFields }: Draft) => table.key.some(({ name }) => changedFields.includes(name));
  // Only what a row changes is written to it. A value that went through a field could come back with less.
  const groups = new Map<Draft | string, Draft[]>();
  for (const draft of drafts) {
    const key = movesKey(draft) ? draft : draft.changedFields.toSorted().join();
    const group = groups.get(key) ?? [];
    group.push(draft);
    groups.set(key, group);
  }
  for (const group of groups.values()) {
    const columns = writableColumns(table, [...new Set(group[0]?.changedFields), 'modified', VERSION]);
    if (columns.length === 0) continue;
    await blameRows(
      mutation,
      table,
      group,
      async (connection, part) => {
        const ids = await updateExisting(
          connection,
          table,
          columns,
          part.map((draft) => values.get(draft) ?? {}),
        );
        const { size } = new Set(ids);
        if (ids.length !== part.length || size !== part.length)
          throw new Miscount(ids.length > Math.min(size, part.length));
        const [[draft], [id]] = [part, ids];
        if (!draft || id === undefined || !movesKey(draft)) return;
        await follow(connection, table, draft.id as Id, id);
        draft.id = id;
      },
      (violation, draft) => explainViolation(mutation.transaction, table, violation, draft),
    );
  }
  await readBack(mutation, table, drafts);
}
