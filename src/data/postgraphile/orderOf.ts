import { parseOrder, type OrderBy } from '../../query/order.js';
import type { Mappings } from './Mapping.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { plainName } from './plainName.js';

/**
 * Values of the table's `OrderBy` enum, with the key to break ties. A sort by a related row's field needs the
 * order-by-related plugin, and otherwise groups the rows by their reference. One that the server does not offer at
 * all, as for a column without an index, is left out: the rows are still the right ones.
 */
export function orderOf(mappings: Mappings, entity: EntityInfo, orderBy: readonly OrderBy[] = []): string[] {
  const mapping = mappings.of(entity);
  const offered = mapping.table.orderBy?.getValues().map(({ name }) => name) ?? [];
  const find = (name: string, descending = false) =>
    offered.find((value) => plainName(value) === plainName(name + (descending ? 'desc' : 'asc')));

  const values = orderBy.flatMap((order) => {
    const { steps, end, descending } = parseOrder(entity, order);
    if (end.kind !== 'field' || end.part) return [];
    const [step] = steps;
    if (!step) return mapping.columnsOf(end.field.name).map(({ name }) => find(name, descending));
    const relation = entity.relation(step.name);
    const link = relation.kind === 'hasMany' ? relation.inverse : relation;
    const reference = link.kind === 'belongsTo' ? mapping.referenceOf(link) : undefined;
    if (!reference) return [];
    const [column] = steps.length === 1 ? mappings.of(relation.target).columnsOf(end.field.name) : [];
    const { name } = mappings.of(relation.target).table;
    const byRelated = column && find(`${name}By${reference.column.name}${column.name}`, descending);
    return byRelated ?? (link === relation ? find(reference.column.name, descending) : []);
  });
  return [...new Set([...values, find('primaryKey')])].filter((value) => value !== undefined);
}
