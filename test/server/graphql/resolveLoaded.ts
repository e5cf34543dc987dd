import type { GraphQLResolveInfo } from 'graphql';
import type { Id, Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { readByIds } from '../service/readRows.js';
import type { Context } from './Context.js';
import { planFields } from './planSelection.js';

/**
 * Gives what the plan loaded onto a row. A row from one of the app's own resolvers had no plan, so the field is
 * loaded now, in one go for all such rows of a list.
 */
export function resolveLoaded(
  entity: EntityInfo,
  row: Values,
  key: string,
  context: Context,
  info: GraphQLResolveInfo,
): unknown {
  const [node] = info.fieldNodes;
  if (key in row || !node) return row[key];
  const id = entity.idField.coerce(row.id);
  if (id === undefined || id === null)
    throw new TypeError(`A resolver gave a ${entity.name} without its id, which "${info.fieldName}" needs.`);
  let batch = context.waiting.get(node);
  if (!batch) {
    const ids = new Set<unknown>();
    const loaded = Promise.resolve().then(async () => {
      context.waiting.delete(node);
      const rows = await readByIds(context.scope, planFields(context.scope, entity, info.fieldNodes, info), [
        ...ids,
      ] as Id[]);
      return new Map<unknown, Values>(rows.map((found) => [found.id, found]));
    });
    context.waiting.set(node, (batch = { ids, loaded }));
  }
  batch.ids.add(id);
  return batch.loaded.then((rows) => rows.get(id)?.[key]);
}
