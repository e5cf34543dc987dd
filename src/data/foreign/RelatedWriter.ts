import type { Backend, DataRow, Id, Values, WriteOptions } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { HasMany, ManyToMany } from '../../model/relations.js';
import { equal, oneOf } from '../../query/filter.js';
import { isEmpty } from '../../query/isEmpty.js';

type Action = 'create' | 'update';
type Undo = () => Promise<void>;

/**
 * Saves rows with related rows in them through a backend that takes plain rows only. That needs several requests,
 * which cannot share a transaction. A row that was created for a save that then fails is deleted again, so that
 * trying once more makes no duplicate.
 */
export class RelatedWriter {
  constructor(private readonly plain: Backend) {}

  async write(
    action: Action,
    entity: EntityInfo,
    rows: readonly Values[],
    options: WriteOptions = {},
  ): Promise<DataRow[]> {
    const { select = {}, mergeReferences = [] } = options;
    const isNested = rows.some((row) => entity.relations.some(({ name }) => row[name] !== undefined));
    if (!isNested && Object.keys(select.relations ?? {}).length === 0)
      return this.plain[action](entity, rows, options);

    const undo: Undo[] = [];
    let written: DataRow[];
    try {
      written = await this.save(action, entity, rows, undo, {
        mergeReferences,
        onProgress: options.onProgress,
      });
    } catch (error) {
      for (const step of undo.toReversed()) await step().catch(() => undefined);
      throw error;
    }
    const filter = oneOf(
      'id',
      written.map(({ id }) => id),
    );
    const stored = new Map(
      (await this.plain.list(entity, { filter, select })).rows.map((row) => [row.id, row]),
    );
    return written.map(({ id }) => stored.get(id) ?? { id });
  }

  private async save(
    action: Action,
    entity: EntityInfo,
    rows: readonly Values[],
    undo: Undo[],
    { mergeReferences = [], onProgress }: WriteOptions = {},
  ): Promise<DataRow[]> {
    if (rows.length === 0) return [];
    const plainRows: Values[] = [];
    for (const row of rows) {
      const own = { ...row };
      for (const relation of entity.relations) {
        const target = own[relation.name] as Values | null | undefined;
        own[relation.name] = undefined;
        if (relation.kind === 'belongsTo' && target !== undefined)
          own[relation.field.name] = target && (await this.idOf(relation.target, target, undo));
      }
      plainRows.push(own);
    }
    const written = await this.plain[action](entity, plainRows, { select: { fields: [] }, onProgress });
    const ids = written.map(({ id }) => id);
    // Once a stored row may refer to a new one, deleting that could cascade to it.
    if (action === 'update') undo.length = 0;
    else undo.push(() => this.plain.delete(entity, ids));

    for (const [at, id] of ids.entries()) {
      for (const relation of entity.relations) {
        const children = rows[at]?.[relation.name] as Values[] | null | undefined;
        if (relation.kind === 'belongsTo' || children === undefined) continue;
        const isExact = mergeReferences.includes(relation.name);
        if (relation.kind === 'hasMany') await this.adopt(relation, id, children ?? [], isExact, undo);
        else await this.link(relation, id, children ?? [], isExact, undo);
      }
    }
    return written;
  }

  /** Creates or changes a related row as far as it asks for that. */
  private async idOf(entity: EntityInfo, row: Values, undo: Undo[]): Promise<Id> {
    if (!isEmpty(row.id) && Object.keys(row).length === 1) return entity.idField.coerce(row.id) as Id;
    const [written] = await this.save(isEmpty(row.id) ? 'create' : 'update', entity, [row], undo);
    return written?.id as Id;
  }

  private async adopt(relation: HasMany, parent: Id, children: Values[], isExact: boolean, undo: Undo[]) {
    const { target, inverse } = relation;
    const key = inverse.field.name;
    const { rows } = await this.plain.list(target, { filter: equal(key, parent), select: { fields: [] } });
    const current = new Set(rows.map(({ id }) => String(id)));
    const given = new Set(children.map(({ id }) => String(id)));
    const adopted = children
      .filter((child) => !current.has(String(child.id)) || Object.keys(child).length > 1)
      .map((child): Values => ({ ...child, [key]: parent }));
    await this.save(
      'create',
      target,
      adopted.filter(({ id }) => isEmpty(id)),
      undo,
    );
    await this.save(
      'update',
      target,
      adopted.filter(({ id }) => !isEmpty(id)),
      undo,
    );

    const dropped = isExact ? rows.map(({ id }) => id).filter((id) => !given.has(String(id))) : [];
    // Only a child that goes with its parent is deleted. Any other is let go, or the backend refuses.
    if (inverse.onDelete === 'cascade') await this.plain.delete(target, dropped);
    else
      await this.save(
        'update',
        target,
        dropped.map((id) => ({ id, [key]: null })),
        undo,
      );
  }

  private async link(relation: ManyToMany, parent: Id, targets: Values[], isExact: boolean, undo: Undo[]) {
    const { entity: join } = relation.join;
    const [from, to] = [relation.join.from.field.name, relation.join.to.field.name];
    const wanted = new Set<unknown>();
    for (const target of targets) wanted.add(await this.idOf(relation.target, target, undo));
    const { rows } = await this.plain.list(join, { filter: equal(from, parent), select: { fields: [to] } });
    const linked = new Set(rows.map((row) => row[to]));
    const added = [...wanted].filter((id) => !linked.has(id));
    await this.save(
      'create',
      join,
      added.map((id) => ({ [from]: parent, [to]: id })),
      undo,
    );
    if (isExact)
      await this.plain.delete(
        join,
        rows.filter((row) => !wanted.has(row[to])).map(({ id }) => id),
      );
  }
}
