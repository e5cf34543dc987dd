import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { EntityError, quote } from '../../../src/query/EntityError.js';
import type { ApiContext } from './Api.js';

/** The entity in a route's `:name`, in any letter case. */
export function entityInPath(c: ApiContext): EntityInfo {
  const name = c.req.param('name') ?? '';
  const entity = c
    .get('scope')
    .core.registry.entities.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  if (!entity) throw new EntityError('NOT_FOUND', `There is no entity ${quote(name)}.`);
  return entity;
}
