import { oneOf, type Filter } from './filter.js';
import type { EntityShape } from './shape.js';

/** An id that cannot be a key names no row, just as an unknown one does. */
export function withIds(entity: EntityShape, ids: readonly unknown[]): Filter {
  const key = entity.findField('id');
  return oneOf(
    'id',
    ids.map((id) => key?.toOperand(id)).filter((id) => id !== undefined),
  );
}
