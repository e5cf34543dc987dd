import type { Id } from '../../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../../src/model/EntityInfo.js';
import { updateExisting } from '../../../sql/existingWriteSql.js';
import type { Mutation, RowChange } from '../Mutation.js';

/**
 * An existing table's foreign keys may be checked at once, so its rows have to go before those that they refer to.
 * This gives that order. Where rows refer to each other in a circle, it first empties the reference that closes it.
 */
export async function prepareDeletes(
  { scope: { core }, transaction }: Mutation,
  doomed: ReadonlyMap<EntityInfo, ReadonlyMap<Id, RowChange>>,
): Promise<EntityInfo[]> {
  const references = [...doomed].flatMap(([target, going]) =>
    core.registry.referencesTo(target).flatMap(({ entity, field }) => {
      const table = core.tableOf(entity);
      const candidates = table.existing && entity !== target ? [...(doomed.get(entity)?.values() ?? [])] : [];
      const rows = candidates.filter(({ before }) => going.has(before?.[field.name] as Id));
      return rows.length > 0 ? { entity, target, table, column: table.column(field.name), rows } : [];
    }),
  );
  const left = new Set(doomed.keys());
  const ordered: EntityInfo[] = [];
  const holdersOf = (entity: EntityInfo) =>
    references.filter((held) => held.target === entity && left.has(held.entity));
  while (left.size > 0) {
    const waiting = [...left];
    const next =
      waiting.find((entity) => holdersOf(entity).length === 0) ??
      waiting.find((entity) => holdersOf(entity).every(({ column }) => column.facts?.isNullable)) ??
      (waiting[0] as EntityInfo);
    for (const { table, column, rows } of holdersOf(next)) {
      const emptied = rows.map(({ id }) => ({ id, [column.name]: null }));
      if (column.facts?.isNullable) await updateExisting(transaction, table, [column], emptied);
    }
    left.delete(next);
    ordered.push(next);
  }
  return ordered;
}
