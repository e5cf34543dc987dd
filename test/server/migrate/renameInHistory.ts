import { sql } from 'kysely';
import type { Transaction } from '../db/Database.js';
import type { AuditChanges } from '../service/audit.js';

const PAGE = 500;

/** Entries are parsed, as a stored value may hold the field's name too. */
export async function renameInHistory(
  transaction: Transaction,
  entity: string,
  from: string,
  to: string,
): Promise<void> {
  for (let last: unknown = 0; last !== undefined;) {
    // The `||` keeps the index on entities out, with which every page would sort all of the entity's entries.
    const entries = await transaction.query(
      sql`select id, changes from _audit where id > ${last} and entity || '' = ${entity} and changes like ${`%"${from}":%`} order by id limit ${PAGE}`,
    );
    last = entries.at(-1)?.id;
    if (entries.length === 0) continue;
    const renamed = entries.map(({ id, changes }) => {
      const fields = Object.entries(JSON.parse(String(changes)) as AuditChanges);
      const text = JSON.stringify(
        Object.fromEntries(fields.map(([name, values]) => [name === from ? to : name, values])),
      );
      return sql`(cast(${id} as bigint), ${text})`;
    });
    await transaction.query(
      sql`update _audit set changes = given.column2 from (values ${sql.join(renamed)}) as given where _audit.id = given.column1`,
    );
  }
}
