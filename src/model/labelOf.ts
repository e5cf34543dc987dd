import type { Selection } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import { stateOf } from './ModelState.js';

/** What an entity's `getDisplayName` is made from. */
interface Label {
  /** The fields to search and sort by. */
  fields: FieldInfo[];
  /** What to load of a row to name it. */
  selection: Selection;
}

const labels = new WeakMap<EntityInfo, Label>();

/** The names that `getDisplayName` reads, seen by running it on an empty model and on a full one. */
function namesRead(entity: EntityInfo): Set<string> {
  const read = new Set<string>();
  for (const filler of ['x', undefined]) {
    const model = new entity.modelClass();
    const state = stateOf(model);
    state.get = (name) => {
      read.add(name);
      const relation = entity.findRelation(name);
      if (!relation) return filler;
      return relation.kind === 'belongsTo' ? filler && new relation.target.modelClass() : [];
    };
    try {
      model.getDisplayName();
    } catch {
      // It tripped over a filler of the wrong type; what it read up to there still counts.
    }
  }
  return read;
}

export function labelOf(entity: EntityInfo): Label {
  let label = labels.get(entity);
  if (!label) {
    const read = [...namesRead(entity)];
    const fields = read.flatMap((name) => entity.findField(name) ?? []).filter((field) => !field.isWriteOnly);
    const own = fields.filter((field) => field !== entity.idField);
    const references = read.filter((name) => entity.findRelation(name)?.kind === 'belongsTo');
    label = {
      fields: own.length > 0 ? own : [entity.idField],
      selection: {
        fields: fields.map(({ name }) => name),
        relations: Object.fromEntries(references.map((name) => [name, {}])),
      },
    };
    labels.set(entity, label);
  }
  return label;
}
