import type { FieldInfo } from '../../../../../src/model/FieldInfo.js';
import { problem } from '../../../../../src/model/problems.js';
import type { Problem } from '../../../../../src/query/EntityError.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import type { Draft } from '../Draft.js';

/** What the column would refuse, or would keep only part of. Told beforehand, all of it can be shown at once. */
export function checkColumn(
  table: BoundTable,
  { name, label, isSystem, isWriteOnly }: FieldInfo,
  value: unknown,
  { stored }: Draft,
): Problem[] {
  const { facts, form, kind } = table.findColumn(name) ?? {};
  if (!facts) return [];
  if (facts.isGenerated || (kind === 'bytes' && (stored || value !== null)))
    return [problem('problem.setByDatabase')];
  if (stored && table.bounds?.keptFields.includes(name))
    return [problem('problem.mayNotSet', { field: label })];
  // What is stored of a password is its hash.
  if (isWriteOnly && value !== null) return [];
  if (value !== null) return [form?.check?.(value) ?? []].flat();
  const mayBeFilled = isSystem || facts.isNullable || table.existing?.facts.hasTriggers;
  return mayBeFilled ? [] : [problem('problem.required')];
}
