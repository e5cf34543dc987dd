import type { Backend, Id } from '../../model/Backend.js';
import { displayNameOf } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { labelOf } from '../../model/labelOf.js';
import { withIds } from '../../query/withIds.js';

interface Batch {
  backend: Backend;
  entity: EntityInfo;
  ids: Set<Id>;
  names: Promise<Map<unknown, string>>;
}

const open = new Set<Batch>();

function begin(backend: Backend, entity: EntityInfo): Batch {
  const ids = new Set<Id>();
  const names = Promise.resolve().then(async () => {
    open.delete(batch);
    const { rows } = await backend.list(entity, {
      filter: withIds(entity, [...ids]),
      select: labelOf(entity).selection,
    });
    return new Map(rows.map((row) => [entity.idField.coerce(row.id), displayNameOf(entity, row)]));
  });
  const batch: Batch = { backend, entity, ids, names };
  open.add(batch);
  return batch;
}

/** A row's name, unless it is gone or unreadable. Pickers that appear together, as in a table, share one request. */
export async function loadName(backend: Backend, entity: EntityInfo, id: Id): Promise<string | undefined> {
  const batch =
    [...open].find((each) => each.backend === backend && each.entity === entity) ?? begin(backend, entity);
  batch.ids.add(id);
  return (await batch.names).get(entity.idField.coerce(id));
}
