import type { Backend, DataRow, Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { isPointer, isRemoval, misplacedDelete, nestedRowsOf } from '../../model/nestedRows.js';
import type { HasMany, ManyToMany, ToMany } from '../../model/relations.js';
import { uniqueKeysOf } from '../../model/uniqueKeysOf.js';
import { EntityError } from '../../query/EntityError.js';
import { equal } from '../../query/filter.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { Item, Journal } from './Journal.js';
import { planChildren } from './planChildren.js';
import { isInTheWay, stepAside } from './stepAside.js';

/** A row's own stored values. These backends know nothing of formulas, or of the names that start with `_`. */
export function plainRowOf(entity: EntityInfo, { row, index, path }: Item): Values {
  if (row._delete) throw new EntityError('BAD_QUERY', misplacedDelete(entity), { index, rowPath: path });
  const isOwn = (name: string) =>
    !['_version', '_can', '_delete'].includes(name) &&
    !entity.findRelation(name) &&
    !entity.findField(name)?.isFormula;
  return Object.fromEntries(
    Object.entries(row).filter(([name, value]) => value !== undefined && isOwn(name)),
  );
}

function itemsUnder({ row, index, path }: Item, relation: ToMany): Item[] {
  return nestedRowsOf(relation, row[relation.name], { index, rowPath: path }).map((child, at) => ({
    row: child,
    index,
    path: [...path, relation.name, ...(relation.isList ? [at] : [])],
  }));
}

/** Takes the rows of one save apart into plain writes. */
export class NestedSave {
  constructor(
    private readonly plain: Backend,
    private readonly journal: Journal,
  ) {}

  async save(
    action: 'create' | 'update',
    entity: EntityInfo,
    items: readonly Item[],
    merged: readonly string[] = [],
  ): Promise<Id[]> {
    const plainItems: Item[] = [];
    for (const item of items) {
      const row = plainRowOf(entity, item);
      for (const relation of entity.relations) {
        const target = item.row[relation.name] as Values | null | undefined;
        if (relation.kind !== 'belongsTo' || target === undefined) continue;
        const nested = target && { row: target, index: item.index, path: [...item.path, relation.name] };
        row[relation.field.name] = nested && (await this.idOf(relation.target, nested));
      }
      plainItems.push({ ...item, row });
    }
    // To mention a nested row, and change nothing, takes no right to update it.
    const isMeant = ({ row, path }: Item) => action === 'create' || path.length === 0 || !isPointer(row);
    const written = (await this.journal.write(action, entity, plainItems.filter(isMeant))).values();
    const ids = plainItems.map(
      (item) => (isMeant(item) ? written.next().value : entity.idField.coerce(item.row.id)) as Id,
    );

    for (const [at, item] of items.entries()) {
      for (const relation of entity.relations) {
        if (relation.kind === 'belongsTo' || item.row[relation.name] === undefined) continue;
        const parent = { ...item, id: ids[at] as Id };
        const isMerged = merged.includes(relation.name);
        if (relation.kind === 'hasMany') await this.saveOwned(relation, parent, isMerged);
        else await this.saveLinked(relation, parent, isMerged);
      }
    }
    return ids;
  }

  /** Creates or changes a related row as far as it asks for that. */
  private async idOf(entity: EntityInfo, item: Item): Promise<Id> {
    const [id] = await this.save(isEmpty(item.row.id) ? 'create' : 'update', entity, [item]);
    return id as Id;
  }

  private async saveOwned(relation: HasMany, parent: Item & { id: Id }, isMerged: boolean): Promise<void> {
    const { target, inverse } = relation;
    const plan = await planChildren(this.plain, relation, parent, itemsUnder(parent, relation), isMerged);
    const { stored, changed, added, removed, leaving } = plan;
    const results = [...changed, ...added].map(({ row }) => ({ ...stored.get(row.id), ...row }));
    const goesFirst = ({ row }: Item) =>
      uniqueKeysOf(target).some((key) => isInTheWay(key, stored.get(row.id) as DataRow, results));
    // Only a child that goes with its parent is deleted, or an only child that needs one. Any other is let go, or the
    // backend refuses.
    const isOwned =
      inverse.onDelete === 'cascade' || (!relation.isList && inverse.field.constraints.required);
    const deleted = isOwned ? [...removed, ...leaving] : removed;
    const released = (isOwned ? [] : leaving).map((item) => ({
      ...item,
      row: { ...item.row, [inverse.field.name]: null },
    }));

    await this.journal.write('delete', target, deleted.filter(goesFirst));
    await this.journal.write('update', target, await stepAside(this.plain, target, changed, stored));
    await this.save('update', target, [...released, ...changed]);
    await this.save('create', target, added);
    this.journal.deleteLast(
      target,
      deleted.filter((item) => !goesFirst(item)),
    );
  }

  private async saveLinked(
    relation: ManyToMany,
    parent: Item & { id: Id },
    isMerged: boolean,
  ): Promise<void> {
    const { target, join } = relation;
    const [from, to] = [join.from.field.name, join.to.field.name];
    const wanted = new Map<unknown, Item>();
    const removed = new Map<unknown, Item>();
    for (const item of itemsUnder(parent, relation)) {
      if (isRemoval(item.row)) removed.set(target.idField.coerce(item.row.id), item);
      else wanted.set(await this.idOf(target, item), item);
    }
    const { rows } = await this.plain.list(join.entity, {
      filter: equal(from, parent.id),
      select: { fields: [to] },
    });
    const linked = new Set(rows.map((row) => row[to]));
    await this.journal.write(
      'create',
      join.entity,
      [...wanted]
        .filter(([id]) => !linked.has(id))
        .map(([id, item]) => ({ ...item, row: { [from]: parent.id, [to]: id } })),
    );
    this.journal.deleteLast(
      join.entity,
      rows
        .filter((link) => removed.has(link[to]) || (isMerged && !wanted.has(link[to])))
        .map((link) => ({ ...(removed.get(link[to]) ?? parent), row: { id: link.id } })),
    );
  }
}
