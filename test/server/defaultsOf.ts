import type { Values } from '../../src/model/Backend.js';
import type { EntityInfo } from '../../src/model/EntityInfo.js';
import { stateOf } from '../../src/model/ModelState.js';
import { isEmpty } from '../../src/query/isEmpty.js';

/** The values that the class's field initialisers give. */
export function defaultsOf(entity: EntityInfo, model = new entity.modelClass()): Values {
  const values = stateOf(model).snapshot();
  const fields = entity.storedFields.filter(
    ({ name, isSystem, isWriteOnly }) => !isSystem && !isWriteOnly && !isEmpty(values[name]),
  );
  return Object.fromEntries(fields.map((field) => [field.name, field.coerce(values[field.name]) ?? null]));
}
