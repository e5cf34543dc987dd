import { sql } from 'kysely';
import { problem } from '../../../../../src/model/problems.js';
import { validationError } from '../../../../../src/model/validationError.js';
import { qualified } from '../../../storage/BoundTable.js';
import type { Mutation } from '../Mutation.js';
import { refuseAny } from '../refusals.js';
import { fieldsIn, generalRefusal } from './explainViolation.js';

/** A deferred foreign key would fail at the commit, too late to tell which row broke it, and never in an import's preview. */
export async function checkLateReferences({ scope, transaction, changes }: Mutation): Promise<void> {
  for (const entity of new Set(changes.map((change) => change.entity))) {
    const table = scope.table(entity);
    for (const { name: constraint, columns, target } of table.bound.existing?.lateReferences ?? []) {
      const fields = fieldsIn(table.bound, columns);
      const written = changes.filter(
        (change) =>
          change.entity === entity &&
          (change.action === 'create' || fields.some(({ name }) => change.changedFields.includes(name))),
      );
      if (!target || written.length === 0) continue;
      const own = columns.map((column) => sql.id(table.alias, column));
      const matches = own.map((column, at) => sql`${sql.id('target', target.columns[at] ?? '')} = ${column}`);
      const conditions = [
        table.isAmong(
          'id',
          written.map(({ id }) => id),
        ),
        ...own.map((column) => sql`${column} is not null`),
        sql`not exists (select 1 from ${sql.raw(qualified(target))} as target where ${sql.join(matches, sql` and `)})`,
      ];
      const raws = await transaction.query(
        sql`select ${table.selected('id')} as _id from ${table.source} where ${sql.join(conditions, sql` and `)}`,
      );
      const broken = new Set(raws.map(({ _id }) => table.decode('id', _id)));
      const problems = Object.fromEntries(fields.map(({ name }) => [name, [problem('problem.reference')]]));
      refuseAny(
        written
          .filter(({ id }) => broken.has(id))
          .map(({ index }) =>
            fields.length > 0
              ? validationError(entity, problems, index)
              : generalRefusal({ kind: 'reference', message: '', constraint }, index),
          ),
      );
    }
  }
}
