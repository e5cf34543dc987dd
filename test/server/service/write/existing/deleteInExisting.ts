import { ALL } from '../../../../../src/query/filter.js';
import { deleteExisting } from '../../../sql/existingWriteSql.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import type { Mutation, RowChange } from '../Mutation.js';
import { refusal } from '../refusals.js';
import { idsMatching } from '../storedRows.js';
import { blameRows, Miscount } from './blameRows.js';
import { generalRefusal } from './explainViolation.js';

export function deleteInExisting(
  mutation: Mutation,
  table: BoundTable,
  rows: readonly RowChange[],
): Promise<void> {
  // In a join table without a primary key, a link that is there twice is still one link.
  const isOnlyKey = table.existing?.facts.columns.every(
    ({ name }) => name === 'rowid' || table.key.some(({ facts }) => facts?.name === name),
  );
  return blameRows(
    mutation,
    table,
    rows,
    async (connection, part) => {
      const ids = part.map(({ id }) => id);
      const deleted = await deleteExisting(connection, table, ids);
      if (new Set(deleted).size < deleted.length && !isOnlyKey) throw new Miscount(true);
      // Those that the database did not name may have gone by its own cascade.
      if (
        new Set(deleted).size < ids.length &&
        (await idsMatching(mutation.scope.asSystem, table.entity, ids, ALL)).size > 0
      )
        throw new Miscount(false);
    },
    (violation, change) =>
      violation.kind === 'reference' || violation.kind === 'required'
        ? refusal('CONFLICT', 'problem.inUseByOthers', {}, change)
        : generalRefusal(violation, change),
  );
}
