import type { DataRow } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { isAll, oneOf } from '../../../../src/query/filter.js';
import { VERSION } from '../../storage/StorageMapping.js';
import { Scope } from '../Scope.js';
import type { Mutation } from '../write/Mutation.js';
import { lockRows } from '../write/storedRows.js';

/** Tells the mutations whose hooks have led to this one what some rows are like before it updates them. */
export async function noteOriginals(
  { scope, hookWrites }: Mutation,
  entity: EntityInfo,
  rows: readonly DataRow[],
): Promise<void> {
  const { core, transactions } = scope;
  for (const outer of hookWrites.outers) {
    const fresh = rows.filter(({ id }) => !outer.has(entity, id));
    const access = outer.caller.access.to(entity);
    // Without a version column, the version follows from the values that a user sees.
    const hasOwnVersions =
      !core.tableOf(entity).findColumn(VERSION) &&
      entity.storedFields.some(({ name, isWriteOnly }) => !isWriteOnly && !isAll(access.visible(name)));
    const ids = fresh.map(({ id }) => id);
    const originals = hasOwnVersions
      ? (await lockRows(new Scope(core, outer.caller, { transactions }), entity, oneOf('id', ids))).map(
          ({ row }) => row,
        )
      : fresh;
    for (const row of originals) outer.note(entity, row.id, row);
  }
}
