import { leavesOf, type Filter } from '../../query/filter.js';
import { parseCondition } from '../../query/parseCondition.js';
import type { FieldInfo } from '../FieldInfo.js';

const parsed = new WeakMap<FieldInfo, Filter>();

/** The rows on which a field applies. Undefined where it has no `when`. */
export function whenOf(field: FieldInfo): Filter | undefined {
  const when = field.attribute?.when;
  if (when !== undefined && !parsed.has(field)) parsed.set(field, parseCondition(field.entity, when));
  return parsed.get(field);
}

/** The fields and relations of its own row that a field's `when` reads, also through formulas. */
export function inputsOfWhen(field: FieldInfo): string[] {
  const when = whenOf(field);
  return (when ? leavesOf(when) : []).flatMap((leaf) => {
    if ('field' in leaf) return [leaf.field, ...(field.entity.field(leaf.field).formula?.inputs ?? [])];
    const relation = 'relation' in leaf ? field.entity.relation(leaf.relation) : undefined;
    return relation?.kind === 'belongsTo' ? relation.field.name : (relation?.name ?? []);
  });
}

/** Whether a field's `when` reads the row's children, which are written after the row. */
export const dependsOnChildren = (field: FieldInfo): boolean =>
  inputsOfWhen(field).some((name) => field.entity.findRelation(name));
