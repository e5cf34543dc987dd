import { sql } from 'kysely';
import type { Transaction } from '../db/Database.js';
import type { AuditChanges } from '../db/ownTables.js';

const PAGE = 500;
/** No field or entity can have a name that ends so. */
const RETIRED = ' (dropped)';

/** Entries are parsed, as a stored value may hold a field's name too. */
async function renameKeys(
  transaction: Transaction,
  entity: string,
  names: readonly string[],
  newName: (name: string, changes: AuditChanges) => string,
): Promise<void> {
  const mentions = sql.join(
    names.map((name) => sql`changes like ${`%"${name}":%`}`),
    sql` or `,
  );
  for (let last: unknown = 0; last !== undefined;) {
    // The `||` keeps the index on entities out, with which every page would sort all of the entity's entries.
    const entries = await transaction.query(
      sql`select id, changes from _audit where id > ${last} and entity || '' = ${entity} and (${mentions}) order by id limit ${PAGE}`,
    );
    last = entries.at(-1)?.id;
    if (entries.length === 0) continue;
    const renamed = entries.map(({ id, changes }) => {
      const stored = JSON.parse(String(changes)) as AuditChanges;
      const fields = Object.entries(stored).map(([name, values]) => [
        names.includes(name) ? newName(name, stored) : name,
        values,
      ]);
      return sql`(cast(${id} as bigint), ${JSON.stringify(Object.fromEntries(fields))})`;
    });
    await transaction.query(
      sql`update _audit set changes = given.column2 from (values ${sql.join(renamed)}) as given where _audit.id = given.column1`,
    );
  }
}

export const renameFieldInHistory = (
  transaction: Transaction,
  entity: string,
  from: string,
  to: string,
): Promise<void> => renameKeys(transaction, entity, [from], () => to);

/**
 * Sets aside what the audit trail has under some names. History is shown by the rules of today's field, so a field
 * that takes over a name would show the values of a hidden one that had it. That one may have been dropped by any means.
 */
export async function retireFields(
  transaction: Transaction,
  entity: string,
  names: readonly string[],
): Promise<void> {
  const unused = (name: string, changes: AuditChanges): string =>
    Object.hasOwn(changes, name) ? unused(name + RETIRED, changes) : name;
  // SQLite limits the depth of an expression.
  for (let at = 0; at < names.length; at += PAGE)
    await renameKeys(transaction, entity, names.slice(at, at + PAGE), unused);
}

export async function renameEntityInHistory(
  transaction: Transaction,
  from: string,
  to: string,
): Promise<void> {
  await transaction.query(sql`update _audit set entity = ${to} where entity = ${from}`);
  await transaction.query(sql`update _audit set user_entity = ${to} where user_entity = ${from}`);
}

/** Likewise for an entity, whose successor's rows may have the same ids. */
export async function retireEntity(transaction: Transaction, name: string): Promise<void> {
  const found = await transaction.query(sql`select 1 from _audit where entity = ${name} limit 1`);
  if (found.length > 0) await renameEntityInHistory(transaction, name, name + RETIRED);
}
