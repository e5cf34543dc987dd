import type { DataRow, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { keyPartsOf } from '../../model/existingTable.js';
import { FieldInfo } from '../../model/FieldInfo.js';
import { hydrate } from '../../model/hydrate.js';
import { stateOf } from '../../model/ModelState.js';
import type { SessionStore } from '../SessionStore.js';
import { childRelationsOf } from './formFields.js';

/**
 * What a duplicate takes from a row: not what must be unique, nor files, which have one owner. Of its children, it takes
 * those that the form edits. `parentKey` is such a child's foreign key.
 */
export function duplicableValues(
  entity: EntityInfo,
  row: DataRow,
  session: SessionStore,
  parentKey?: FieldInfo,
): Values {
  const source = stateOf(hydrate(entity, row));
  const parts = keyPartsOf(entity) ?? [];
  // Under a new parent, a child has no neighbours yet.
  const isFree = parentKey !== undefined && parts.includes(parentKey);
  // Of a key of several fields, the references say where the row belongs, and the rest tells it from its neighbours.
  const isKey = (field: FieldInfo) =>
    !isFree && parts.includes(field) && (parts.length === 1 || !field.reference);
  const isUnique = (field: FieldInfo) =>
    field.constraints.unique === true ||
    (!field.reference &&
      field.validators.some(({ within }) => within && !within.includes(parentKey?.name ?? '')));
  const copied = entity.members.filter((member) => {
    if (row[member.name] === undefined || row._can?.hiddenFields.includes(member.name)) return false;
    if (!(member instanceof FieldInfo)) return member.kind === 'manyToMany';
    return (
      !member.isSystem &&
      !member.isFormula &&
      !isKey(member) &&
      !isUnique(member) &&
      !member.type.isFile &&
      member.storedAs !== 'bytes'
    );
  });
  const values = Object.fromEntries(copied.map(({ name }) => [name, source.get(name)]));
  if (entity.isUser && Array.isArray(values.groups))
    values.groups = (values.groups as string[]).filter((group) =>
      session.rightsOf(entity).grantsGroups.includes(group),
    );
  for (const { name, target, inverse } of parentKey ? [] : childRelationsOf(entity, session)) {
    const children = row._can?.hiddenFields.includes(name)
      ? []
      : [(row[name] ?? []) as DataRow | DataRow[]].flat();
    values[name] = children.map((child) => duplicableValues(target, child, session, inverse.field));
  }
  return values;
}
