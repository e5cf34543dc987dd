import { isSortable } from './comparison.js';
import { badQuery, quote } from './EntityError.js';
import { parsePath, type Path } from './path.js';
import type { EntityShape } from './shape.js';

/**
 * One sort key. `path` is a field, a path through references and `@hasOne`s, a count or a part of a date.
 *
 * @example
 * const orderBy: OrderBy[] = [{ path: 'department.name' }, { path: 'created', descending: true }];
 */
export interface OrderBy {
  path: string;
  descending?: boolean;
}

/** The protocol's `OrderByGraph`. */
export interface WireOrder extends OrderBy {
  displayOrder?: boolean | null;
}

export interface Sort extends Path {
  descending: boolean;
  /** Text without its accents, and enums as they are declared. */
  displayOrder?: boolean;
}

export function parseOrder(entity: EntityShape, orderBy: WireOrder): Sort {
  if (typeof orderBy.path !== 'string')
    throw badQuery('Each item of orderBy needs a path, as in { path: "name" }.');
  const path = parsePath(entity, orderBy.path);
  const { end, steps } = path;
  const isUnordered = end.kind === 'relation' || (end.kind === 'field' && !isSortable(end.field));
  if (isUnordered || steps.some((step) => step.isList)) {
    throw badQuery(`${entity.name} cannot be sorted by ${quote(orderBy.path)}.`);
  }
  return {
    ...path,
    descending: orderBy.descending === true,
    ...(orderBy.displayOrder === true && { displayOrder: true }),
  };
}
