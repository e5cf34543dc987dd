import type { Condition, DataKey, ImpliedNavigation, ModelLike } from '../query/condition.js';
import { badQuery, quote } from '../query/EntityError.js';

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
