import { sql } from 'kysely';
import type { CatalogConstraint } from '../../../db/catalog/Catalog.js';
import type { Sql } from '../../../db/SqlDialect.js';
import type { Table } from '../../../sql/Table.js';
import { qualified } from '../../../storage/BoundTable.js';
import type { Mutation } from '../Mutation.js';
import { refuseAny } from '../refusals.js';
import { explainLateViolation, fieldsIn } from './explainViolation.js';

/** Whether a row of the table breaks a foreign key or a unique constraint. */
function breaksSql(table: Table, { columns, target }: CatalogConstraint): Sql {
  const own = columns.map((column) => sql.id(table.alias, column));
  const matches = (target?.columns ?? columns).map(
    (column, at) => sql`${sql.id('other', column)} = ${own[at]}`,
  );
  const others = sql`from ${sql.raw(target ? qualified(target) : table.bound.name)} as other where ${sql.join(matches, sql` and `)}`;
  const isBroken = target ? sql`not exists (select 1 ${others})` : sql`(select count(*) ${others}) > 1`;
  return sql.join([...own.map((column) => sql`${column} is not null`), isBroken], sql` and `);
}

/** A deferred constraint would fail at the commit, too late to tell which row broke it, and never in an import's preview. */
export async function checkDeferred({ scope, transaction, changes }: Mutation): Promise<void> {
  for (const entity of new Set(changes.map((change) => change.entity))) {
    const table = scope.table(entity);
    for (const constraint of table.bound.existing?.deferred ?? []) {
      const fields = fieldsIn(table.bound, constraint.columns);
      const written = changes.filter(
        (change) =>
          change.entity === entity &&
          (change.action === 'create' || fields.some(({ name }) => change.changedFields.includes(name))),
      );
      if (written.length === 0) continue;
      const isWritten = table.isAmong(
        'id',
        written.map(({ id }) => id),
      );
      const raws = await transaction.query(
        sql`select ${table.selected('id')} as _id from ${table.source} where ${isWritten} and ${breaksSql(table, constraint)}`,
      );
      const broken = new Set(raws.map(({ _id }) => table.decode('id', _id)));
      const kind = constraint.target ? 'reference' : 'unique';
      refuseAny(
        written
          .filter(({ id }) => broken.has(id))
          .map((change) =>
            explainLateViolation(
              table.bound,
              { kind, message: '', constraint: constraint.name, columns: constraint.columns },
              change,
            ),
          ),
      );
    }
  }
}
