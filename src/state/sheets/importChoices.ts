import { fillableFieldsOf, type Mapping } from '../../csv/columns/matchColumns.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { keyPartsOf } from '../../model/existingTable.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { Registry } from '../../model/Registry.js';
import { STAMPS } from '../../model/reservedNames.js';
import { uniqueKeysOf } from '../../model/uniqueKeysOf.js';
import type { EntityRights } from '../../security/EntityAccess.js';

/** What a column can fill. A reference is offered twice: by its key, and by its navigation for labels. */
export interface ColumnTarget {
  name: string;
  field: FieldInfo;
}

/** Read-only fields are among them, as an export has them and only a change to one is refused. */
export function targetsOf(entity: EntityInfo, { hiddenFields }: EntityRights): ColumnTarget[] {
  return fillableFieldsOf(entity)
    .filter(({ name }) => !STAMPS.includes(name) && !hiddenFields.includes(name))
    .flatMap((field) => [field.reference?.name ?? [], field.name].flat().map((name) => ({ name, field })));
}

const isMapped = ({ name, reference }: FieldInfo, mapping: Mapping): boolean =>
  mapping.includes(name) || (reference !== undefined && mapping.includes(reference.name));

/** The ways in which a row can find its stored record, the surest first. A link is known by the two that it joins. */
export function matchChoicesOf(registry: Registry, entity: EntityInfo, mapping: Mapping): FieldInfo[][] {
  const unique = uniqueKeysOf(entity)
    .filter(({ field }) => !field.isWriteOnly)
    .map(({ field, within }) => [field, ...within]);
  const join = registry.entities
    .flatMap(({ relations }) => relations)
    .flatMap((relation) => (relation.kind === 'manyToMany' ? relation.join : []))
    .find((candidate) => candidate.entity === entity);
  const pair = join
    ? [entity.fields.filter((field) => field === join.from.field || field === join.to.field)]
    : [];
  const key = keyPartsOf(entity) ?? [entity.idField];
  const isKey = (fields: FieldInfo[]) =>
    fields.length === key.length && fields.every((field) => key.includes(field));
  const others = [...unique, ...pair].filter((fields) => !isKey(fields));
  return [key, ...others].filter(
    (fields) => fields.length > 0 && fields.every((field) => isMapped(field, mapping)),
  );
}
