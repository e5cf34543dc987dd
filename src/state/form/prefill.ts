import { runInAction } from 'mobx';
import type { Backend, DataRow, Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { keyPartsOf } from '../../model/existingTable.js';
import { FieldInfo } from '../../model/FieldInfo.js';
import { hydrate } from '../../model/hydrate.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { STAMPS } from '../../model/reservedNames.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { EntityRights } from '../../security/EntityAccess.js';
import { loadRow } from '../loadRow.js';
import { pickSelection } from './formSelection.js';

/** What a duplicate takes from a row: not what must be unique, nor files and children, which have one owner. */
export function duplicableValues(entity: EntityInfo, row: DataRow, rights: EntityRights): Values {
  const source = stateOf(hydrate(entity, row));
  const parts = keyPartsOf(entity) ?? [];
  // Of a key of several fields, the references say where the row belongs, and the rest tells it from its neighbours.
  const isKey = (field: FieldInfo) => parts.includes(field) && (parts.length === 1 || !field.reference);
  const copied = entity.members.filter((member) => {
    if (row[member.name] === undefined || row._can?.hiddenFields.includes(member.name)) return false;
    if (!(member instanceof FieldInfo)) return member.kind === 'manyToMany';
    return (
      !member.isSystem &&
      !member.isFormula &&
      !isKey(member) &&
      !member.validators.some(({ name }) => name === 'Unique' && !member.reference) &&
      !member.constraints.unique &&
      !member.type.isFile &&
      member.storedAs !== 'bytes'
    );
  });
  const values = Object.fromEntries(copied.map(({ name }) => [name, source.get(name)]));
  if (entity.isUser && Array.isArray(values.groups))
    values.groups = (values.groups as string[]).filter((group) => rights.grantsGroups.includes(group));
  return values;
}

/** Sets those of the values that the user could have entered. */
export function prefill(model: AnyModel, values: Values, locked: readonly string[]): void {
  const state = stateOf(model);
  runInAction(() => {
    for (const { name } of state.entity.members) {
      const isFixed = locked.includes(name) || STAMPS.includes(name) || (name === 'id' && state.isStored);
      if (!isFixed && values[name] !== undefined) state.set(name, values[name] ?? undefined);
    }
  });
}

/** Loads the rows that a model knows by their ids alone, so that they show by name from the start. */
export async function loadNavigations(model: AnyModel, backend: Backend, signal: AbortSignal): Promise<void> {
  const state = stateOf(model);
  const loads = state.entity.fields.map(async ({ name, reference }) => {
    const id = state.get(name) as Id | undefined;
    const isKnownMissing = state.isStored && !state.isChanged(name);
    if (!reference || isEmpty(id) || isKnownMissing || state.get(reference.name)) return;
    const { target } = reference;
    const row = await loadRow(backend, target, id, { select: pickSelection(target), signal });
    if (row) state.put(reference.name, hydrate(target, row, backend));
  });
  // A label that cannot be had is no reason to withhold the form.
  await Promise.allSettled(loads);
}
