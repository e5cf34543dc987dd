import type { Values } from '../../../../../src/model/Backend.js';
import type { FieldInfo } from '../../../../../src/model/FieldInfo.js';
import { problem } from '../../../../../src/model/problems.js';
import type { Problem } from '../../../../../src/query/EntityError.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import { partsOfId } from '../../../storage/compositeKey.js';
import type { Draft } from '../Draft.js';

/** A default that is a literal, in the field's type. Undefined where only the database can tell what it will be. */
function constantOf(field: FieldInfo, text: string | undefined): unknown {
  if (text === undefined || ['json', 'list', 'datetime'].includes(field.storedAs)) return undefined;
  return field.storedAs === 'boolean' ? /^[ty1]/i.test(text) : field.coerce(text);
}

/** Where fields make up the key, an id that a new row comes with only stands for those that are not given. */
export function spreadKey({ mapping: { keyFields } }: BoundTable, draft: Draft): void {
  if (keyFields.length === 0 || draft.id === undefined) return;
  const parts = keyFields.length === 1 ? [draft.id] : partsOfId(draft.id, keyFields.length);
  for (const [at, field] of keyFields.entries()) {
    const value = field.coerce(parts?.[at]) ?? undefined;
    if (value !== undefined) draft.given[field.name] ??= value;
  }
  draft.id = undefined;
}

/**
 * Notes which of a new row's fields are left to the database, and gives the values that the row would have without
 * what the request says: the model's defaults, and those of the columns that are known beforehand.
 */
export function leaveToDatabase(table: BoundTable, draft: Draft, defaults: Values): Values {
  const untouched = { ...defaults };
  for (const field of table.entity.fields) {
    const { name, isSystem, isEmptyNull } = field;
    const facts = isSystem ? undefined : table.findColumn(name)?.facts;
    if (!facts) continue;
    if (isEmptyNull && !facts.isNullable && draft.given[name] === null) draft.given[name] = [];
    if (name in defaults && !facts.isGenerated) continue;
    const isAbsent = !(name in draft.given) || (facts.isGenerated && draft.given[name] === null);
    if (isAbsent) delete draft.given[name];
    if (!facts.hasDefault) {
      if (isEmptyNull && !facts.isNullable) untouched[name] = [];
      continue;
    }
    untouched[name] = constantOf(field, facts.constantDefault);
    if (isAbsent) draft.defaulted.add(name);
    if (isAbsent && untouched[name] === undefined) draft.unknown.add(name);
  }
  return untouched;
}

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
