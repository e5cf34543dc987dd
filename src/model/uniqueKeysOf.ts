import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';

/** A field whose value no two rows share that have the same values in `within`. There, empty equals empty. */
export interface UniqueKey {
  field: FieldInfo;
  within: readonly FieldInfo[];
}

/** Whether a foreign key is that of its target's `@hasOne`. */
const hasOneChild = ({ reference }: FieldInfo) =>
  reference?.target.relations.some(
    (relation) => relation.kind === 'hasMany' && !relation.isList && relation.inverse === reference,
  );

export function uniqueKeysOf(entity: EntityInfo): UniqueKey[] {
  return entity.storedFields.flatMap((field) => [
    ...((field.constraints.unique && !field.isSystem) || hasOneChild(field) ? [{ field, within: [] }] : []),
    ...field.validators.flatMap(({ within }) =>
      within ? { field, within: [...new Set(within)].map((name) => entity.field(name)) } : [],
    ),
  ]);
}
