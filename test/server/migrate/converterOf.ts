import type { Id } from '../../../src/model/Backend.js';
import { fieldTypes, type StoredType } from '../../../src/model/fieldTypes/index.js';
import type { SqlDialect } from '../db/SqlDialect.js';
import { explained } from '../errors.js';

/** Turns a stored value into a value of another type, or throws with the row's id. `name` is the field's, for that message. */
export function converterOf(
  dialect: SqlDialect,
  name: string,
  from: StoredType,
  to: StoredType,
  convert: (value: unknown) => unknown = (value) => value,
): (raw: unknown, id: Id) => unknown {
  const { storedAs } = fieldTypes[from];
  // `fillColumns` reads a bigint as its digits.
  const decode = (storedAs === 'bigint' ? undefined : dialect.decoderOf(storedAs)) ?? ((raw) => raw);
  const { hasOptions, isSequence } = fieldTypes[to];
  // The options are checked later, against the model.
  const type = hasOptions ? fieldTypes[isSequence ? 'textList' : 'string'] : fieldTypes[to];
  return (raw, id) => {
    try {
      const value = convert(decode(raw));
      if (value === undefined || value instanceof Promise)
        throw new Error('the conversion has to return a value or null, and cannot be async.');
      // An enum's one key becomes a list of one.
      const given = hasOptions && isSequence && typeof value === 'string' ? [value] : value;
      const typed = given === null ? null : type.coerce(given, undefined);
      if (typed === undefined) throw new Error(`${JSON.stringify(value).slice(0, 80)} is not a valid ${to}.`);
      return typed;
    } catch (cause) {
      throw explained(`${name} in the row with id ${id}`, cause);
    }
  };
}
