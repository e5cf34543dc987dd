import type { Backend, DataRow, Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { RelationInfo, ToMany } from '../../model/relations.js';
import { oneOf } from '../../query/filter.js';

/**
 * Adds the to-many relations that a backend has no field for, such as a many-to-many that it shows only as a join
 * table. Each costs one more request for a whole page. `list` has to leave those relations out.
 */
export function withRelatedLists(
  list: Backend['list'],
  isNative: (relation: RelationInfo) => boolean,
): Backend['list'] {
  async function load(relation: ToMany, parents: DataRow[], selection: Selection, signal?: AbortSignal) {
    const join = relation.kind === 'manyToMany' ? relation.join : undefined;
    const back = (relation.kind === 'manyToMany' ? relation.join.from : relation.inverse).field;
    const select = join
      ? { fields: [back.name], relations: { [join.to.name]: selection } }
      : { ...selection, fields: selection.fields && [...selection.fields, back.name] };
    const filter = oneOf(back.name, [...new Set(parents.map(({ id }) => id))]);
    const children = new Map(parents.map(({ id }): [unknown, unknown[]] => [id, []]));
    for (const row of (await listAll(back.entity, { filter, select, signal })).rows) {
      const child = join ? row[join.to.name] : row;
      if (child) children.get(row[back.name])?.push(child);
    }
    for (const parent of parents) {
      const found = children.get(parent.id) ?? [];
      parent[relation.name] = relation.isList ? found.slice(0, selection.take) : (found[0] ?? null);
    }
  }

  async function complete(entity: EntityInfo, rows: DataRow[], selection?: Selection, signal?: AbortSignal) {
    if (rows.length === 0) return;
    const loads = Object.entries(selection?.relations ?? {}).map(async ([name, inner]): Promise<void> => {
      const relation = entity.relation(name);
      if (relation.kind !== 'belongsTo' && !isNative(relation)) return load(relation, rows, inner, signal);
      const related = rows.flatMap((row) => (row[name] ?? []) as DataRow | DataRow[]);
      return complete(relation.target, related, inner, signal);
    });
    await Promise.all(loads);
  }

  const listAll: Backend['list'] = async (entity, query) => {
    const result = await list(entity, query);
    await complete(entity, result.rows, query.select, query.signal);
    return result;
  };
  return listAll;
}
