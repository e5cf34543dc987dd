import { badQuery, quote } from '../query/EntityError.js';
import type { Selection } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';

/** Selects every field of an entity and of the rows that the paths lead to. */
export function selectionOf(entity: EntityInfo, include: readonly string[] = []): Selection {
  if (!Array.isArray(include))
    throw badQuery('`include` takes a list of navigations, as in ["tasks.assignee"].');
  const paths = include.map((path: string) => path.split('.'));
  const relations = [...new Set(paths.map(([name = '']) => name))].map((name): [string, Selection] => {
    const relation = entity.findRelation(name);
    if (!relation) throw badQuery(`${entity.name} has no relation ${quote(name)} to include.`);
    const deeper = paths
      .filter((path) => path[0] === name && path.length > 1)
      .map((path) => path.slice(1).join('.'));
    return [name, selectionOf(relation.target, deeper)];
  });
  return { relations: Object.fromEntries(relations), withRights: true };
}
