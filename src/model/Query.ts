import type { Condition, DataKey, ImpliedNavigation, ModelLike } from '../query/condition.js';
import { badQuery, quote } from '../query/EntityError.js';
import type { Selection } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';

export type NavigationKey<T> =
  | ImpliedNavigation<T>
  | { [K in DataKey<T>]: NonNullable<T[K]> extends ModelLike | readonly ModelLike[] ? K : never }[DataKey<T>];

/** A navigation, or a path that starts with one. */
export type Include<T> = NavigationKey<T> | `${NavigationKey<T>}.${string}`;

export type FieldKey<T> = Exclude<DataKey<T>, NavigationKey<T>>;

/**
 * Which rows to load, in which order and with which related rows.
 *
 * @example
 * await Project.fetch({ where: { status: 'OPEN' }, orderBy: [{ path: 'name' }], take: 20, include: ['tasks.assignee'] });
 */
export interface Query<T> {
  where?: Condition<T>;
  orderBy?: readonly {
    path: FieldKey<T> | `${DataKey<T> | ImpliedNavigation<T>}.${string}`;
    descending?: boolean;
  }[];
  skip?: number;
  take?: number;
  include?: readonly Include<T>[];
}

/** A mistyped option would otherwise widen a query without a word. */
export function checkOptions(query: object, known: readonly string[]): void {
  const unknown = Object.keys(query).find((key) => !known.includes(key));
  if (unknown) throw badQuery(`${quote(unknown)} is not an option of this query. Use ${known.join(', ')}.`);
}

export const QUERY_OPTIONS = ['where', 'orderBy', 'skip', 'take', 'include'];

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
