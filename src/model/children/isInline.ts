import type { FieldInfo } from '../FieldInfo.js';
import type { HasMany, RelationInfo } from '../relations.js';

/** Whether children are edited and saved as a part of their parent: those of a `@hasOne`, and those shown as `rows`. */
export function isInline(member: FieldInfo | RelationInfo): member is HasMany {
  const { crud } = member;
  return (
    'inverse' in member &&
    (!member.isList || [crud?.displayType, crud?.createFieldType, crud?.updateFieldType].includes('rows'))
  );
}
