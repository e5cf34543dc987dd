import { runInAction } from 'mobx';
import type { Backend, DataRow, Values } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import type { AnyModel } from './Model.js';
import { stateOf } from './ModelState.js';

function valueOf(entity: EntityInfo, name: string, stored: unknown, backend: Backend | undefined): unknown {
  const target = entity.findRelation(name)?.target;
  if (!target || stored === null) return stored ?? undefined;
  const toModel = (row: DataRow) => hydrate(target, row, backend);
  return Array.isArray(stored) ? (stored as DataRow[]).map(toModel) : toModel(stored as DataRow);
}

/**
 * Takes a row as the model's stored state. A value is replaced only where `mayReplace` says so, which lets edits
 * outlive a save or a refresh. Empty fields become undefined, as their optional types say.
 */
export function absorb(
  model: AnyModel,
  row: Values,
  mayReplace: (name: string) => boolean = () => true,
): void {
  const state = stateOf(model);
  const { entity } = state;
  runInAction(() => {
    const kept = new Set(entity.members.map(({ name }) => name).filter((name) => !mayReplace(name)));
    for (const { name } of entity.members) {
      if (row[name] === undefined) continue;
      const value = valueOf(entity, name, row[name], state.backend);
      state.loaded.add(name);
      state.setBaseline(name, value);
      if (!kept.has(name)) state.set(name, value);
    }
    for (const { reference } of entity.fields) {
      if (!reference || row[reference.name] === undefined || kept.has(reference.field.name)) continue;
      state.loaded.add(reference.name);
      state.put(reference.name, valueOf(entity, reference.name, row[reference.name], state.backend));
    }
    const { _can, _version } = row as DataRow;
    state.isStored = true;
    if (_can) state.rights = _can;
    if (_version !== undefined) state.version = _version;
  });
}

/** A model for a stored row. Fields that the row lacks are undefined, not the class's defaults. */
export function hydrate(
  entity: EntityInfo,
  row: Values,
  backend?: Backend,
  modelClass = entity.modelClass,
): AnyModel {
  const model = new modelClass();
  const state = stateOf(model);
  state.backend = backend;
  for (const { name } of entity.fields) {
    if (row[name] !== undefined) continue;
    state.put(name, undefined);
    state.setBaseline(name, undefined);
  }
  absorb(model, row);
  return model;
}
