import type { Ledger } from './Ledger.js';

/**
 * Takes the server's references to a table off, so that the table or its key can go. It gives the server's tables that
 * can lose theirs only together with all their rules.
 */
export async function releaseReferences(ledger: Ledger, table: string): Promise<string[]> {
  const { transaction } = ledger;
  const holders = await transaction.dialect.schema.releaseReferences(
    transaction,
    table,
    (holder, constraint) => ledger.table(holder)?.constraints.includes(constraint) === true,
  );
  return ledger.tableNames.filter((name) => holders.includes(name));
}
