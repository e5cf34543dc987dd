import { EntityError } from '../../../../../src/query/EntityError.js';
import type { Connection } from '../../../db/Database.js';
import type { Violation } from '../../../db/existing/ExistingTables.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import type { Mutation } from '../Mutation.js';
import { refusal, refuseAny, type Place } from '../refusals.js';

/** Thrown by a write that has touched more rows than it was given, or fewer. */
export class Miscount extends Error {
  constructor(readonly isMore: boolean) {
    super('The write did not touch exactly its rows.');
  }
}

/**
 * Writes rows at once and, where the database refuses, in halves until each row at fault is known. A database names
 * only the first, and does not say which it was.
 */
export async function blameRows<Row extends Place>(
  { transaction }: Mutation,
  table: BoundTable,
  rows: readonly Row[],
  write: (connection: Connection, rows: readonly Row[]) => Promise<void>,
  explain: (violation: Violation, row: Row) => EntityError | Promise<EntityError>,
): Promise<void> {
  const refusals: EntityError[] = [];
  const attempt = async (part: readonly Row[]): Promise<void> => {
    try {
      // A row that is alone needs no savepoint, as its refusal ends the mutation.
      await (rows.length === 1
        ? write(transaction, part)
        : transaction.atomically((inner) => write(inner, part)));
    } catch (error) {
      const violation =
        error instanceof EntityError
          ? undefined
          : transaction.dialect.existing.violationOf(error, table.existing?.facts.name);
      const [row] = part;
      if (!row || !(violation || error instanceof Miscount)) throw error;
      if (part.length > 1) {
        await attempt(part.slice(0, part.length >> 1));
        await attempt(part.slice(part.length >> 1));
      } else if (violation) refusals.push(await explain(violation, row));
      else
        refusals.push(
          refusal(
            'CONFLICT',
            (error as Miscount).isMore ? 'problem.sharedKey' : 'problem.notStored',
            {},
            row,
          ),
        );
    }
  };
  if (rows.length > 0) await attempt(rows);
  refuseAny(refusals);
}
