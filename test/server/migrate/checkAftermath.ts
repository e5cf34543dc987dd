import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { explained } from '../errors.js';
import { mappingOf } from '../storage/StorageMapping.js';
import { fillLogins } from './fillRows.js';
import type { Ledger } from './Ledger.js';
import { requireTable } from './readTable.js';
import { refuse } from './refuse.js';

async function refuseBrokenViews(ledger: Ledger, before: readonly string[]): Promise<void> {
  const { transaction } = ledger;
  const sound = await transaction.dialect.schema.fragileViews(transaction);
  const reasons: string[] = [];
  for (const name of before.filter((view) => !sound.includes(view))) {
    if (await ledger.occupantOf(name))
      reasons.push(`The view ${name} uses what a migration drops. Make the migration drop the view first.`);
  }
  refuse(reasons);
}

/** Mends or refuses what a migration's own SQL may have left behind. */
export async function checkAftermath(
  ledger: Ledger,
  entities: readonly EntityInfo[],
  viewsBefore: readonly string[],
): Promise<void> {
  const { transaction } = ledger;
  for (const entity of entities.filter(({ isUser }) => isUser)) {
    await fillLogins(transaction, await requireTable(ledger, mappingOf(entity).table)).catch(
      (cause: unknown) => {
        throw explained(
          `${entity.modelClass.name}.email must be unique in any letter case, and nothing was changed`,
          cause,
        );
      },
    );
  }
  await refuseBrokenViews(ledger, viewsBefore);
  // What dangles between other people's tables was there before, and is theirs to mend.
  const dangling = await transaction.dialect.schema.danglingReferences(
    transaction,
    ledger.mapped.size > 0 ? ledger.tableNames : undefined,
  );
  refuse(
    dangling.map(
      ({ table, column, target }) =>
        `${table}.${column} refers to rows of ${target} that do not exist. Make the migration clear or delete those references.`,
    ),
  );
}
