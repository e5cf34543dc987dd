import type { Values } from '../../../../../src/model/Backend.js';
import type { FieldInfo } from '../../../../../src/model/FieldInfo.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import type { Draft } from '../Draft.js';

/** A default that is a literal, in the field's type. Undefined where only the database can tell what it will be. */
function constantOf(field: FieldInfo, text: string | undefined): unknown {
  if (text === undefined || ['json', 'list', 'datetime'].includes(field.storedAs)) return undefined;
  return field.storedAs === 'boolean' ? /^[ty1]/i.test(text) : field.coerce(text);
}

/**
 * Notes which of a new row's fields are left to the database, and gives the values that the row would have without
 * what the request says: the model's defaults, and those of the columns that are known beforehand.
 */
export function leaveToDatabase(table: BoundTable, draft: Draft, defaults: Values): Values {
  const untouched = { ...defaults };
  for (const field of table.entity.storedFields) {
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
