import type { Backend, DataRow, Values, WriteOptions } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { oneOf } from '../../query/filter.js';
import { Journal } from './Journal.js';
import { NestedSave, plainRowOf } from './NestedSave.js';

type Action = 'create' | 'update';

/**
 * Saves rows with related rows in them through a backend that takes plain rows only. That needs several requests,
 * which cannot share a transaction. A save that fails is taken back, so that trying once more makes no duplicate.
 */
export class RelatedWriter implements Backend {
  readonly list: Backend['list'] = (entity, query) => this.plain.list(entity, query);
  readonly count: Backend['count'] = (entity, query) => this.plain.count(entity, query);
  readonly create: Backend['create'] = (entity, rows, options) => this.write('create', entity, rows, options);
  readonly update: Backend['update'] = (entity, rows, options) => this.write('update', entity, rows, options);
  readonly delete: Backend['delete'] = (entity, ids) => this.plain.delete(entity, ids);

  constructor(private readonly plain: Backend) {}

  private async write(
    action: Action,
    entity: EntityInfo,
    rows: readonly Values[],
    options: WriteOptions = {},
  ): Promise<DataRow[]> {
    const { plain } = this;
    const { select = {}, mergeReferences, onProgress } = options;
    const items = rows.map((row, index) => ({ row, index, path: [] }));
    let ids;
    if (rows.some((row) => entity.relations.some(({ name }) => row[name] !== undefined))) {
      const journal = new Journal(plain, onProgress);
      try {
        ids = await new NestedSave(plain, journal).save(action, entity, items, mergeReferences);
        await journal.finish();
      } catch (error) {
        throw await journal.undo(error);
      }
    } else {
      const plainRows = items.map((item) => plainRowOf(entity, item));
      if (Object.keys(select.relations ?? {}).length === 0) return plain[action](entity, plainRows, options);
      const written = await plain[action](entity, plainRows, { select: { fields: [] }, onProgress });
      ids = written.map(({ id }) => id);
    }
    // The save has worked. To reject it now would lead to its being sent again.
    const found = await plain.list(entity, { filter: oneOf('id', ids), select }).catch(() => undefined);
    const stored = new Map(found?.rows.map((row) => [row.id, row]));
    return ids.map((id) => stored.get(id) ?? { id });
  }
}
