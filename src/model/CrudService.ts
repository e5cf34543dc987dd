import type { Condition, DataKey, ImpliedNavigation, ModelLike } from '../query/condition.js';
import type { Id } from './Backend.js';
import type { AnyModel, ModelClass } from './Model.js';
import type { FieldKey, NavigationKey, Query } from './Query.js';

/** A stored row as plain data. Empty and hidden fields are null; navigations are there when included. */
export type Row<T> = {
  [K in Exclude<FieldKey<T>, 'password'>]-?: undefined extends T[K] ? NonNullable<T[K]> | null : T[K];
} & {
  [K in NavigationKey<T> & keyof T]?: NonNullable<T[K]> extends readonly (infer Item)[]
    ? Row<Item>[]
    : Row<NonNullable<T[K]>> | null;
} & {
  [K in ImpliedNavigation<T>]?: Record<string, unknown> | null;
};

/** With `_delete` and its `id`, a child is deleted, or the link to a row of a many-to-many. */
type NestedInput<T> = Input<T> & { _delete?: boolean };

/** A row from the service. An update that gives `_version` back is refused if the row has changed since. */
type VersionedRow<T> = Row<T> & { _version: number };

type InputValue<K, V> = V extends readonly (infer Item extends ModelLike)[]
  ? readonly NestedInput<Item>[]
  : V extends ModelLike
    ? NestedInput<V>
    : K extends 'id' | 'owner' | `${string}Id`
      ? Id
      : V extends Date
        ? Date | string
        : V;

/** Values to write. An absent field is kept and null clears it. A navigation nests related rows. */
export type Input<T> = { [K in DataKey<T>]?: InputValue<K, NonNullable<T[K]>> | null } & {
  [K in ImpliedNavigation<T>]?: object | null;
} & { _version?: number };

export interface AggregateQuery<T, Group, Measure> {
  where?: Condition<T>;
  groupBy?: readonly Group[];
  sum?: readonly Measure[];
  average?: readonly Measure[];
  min?: readonly Measure[];
  max?: readonly Measure[];
}

/** One group. The sum of a decimal is exact, and a string. */
export interface Aggregate<T, Group extends keyof T, Measure extends keyof T> {
  group: { [K in Group]: NonNullable<T[K]> | null };
  count: number;
  sum: { [K in Measure]: NonNullable<T[K]> | null };
  average: Record<Measure, number | null>;
  min: { [K in Measure]: NonNullable<T[K]> | null };
  max: { [K in Measure]: NonNullable<T[K]> | null };
}

export interface ServiceWriteOptions<T> extends Pick<Query<T>, 'include'> {
  /** The to-many relations that become exactly the given rows. */
  mergeReferences?: readonly NavigationKey<T>[];
}

/**
 * The server's one way to the data. Each write is one transaction.
 *
 * @example
 * const [sales] = await server.system.create(Department, [{ name: 'Sales' }]);
 * const visible = await server.as(user).get(Project, { include: ['department'] });
 */
export interface CrudService {
  /** With `lock`, which needs a transaction, nobody else can change the rows until that has ended. */
  get<T extends AnyModel>(
    model: ModelClass<T>,
    query?: NoInfer<Query<T> & { lock?: boolean }>,
  ): Promise<VersionedRow<T>[]>;
  count<T extends AnyModel>(model: ModelClass<T>, query?: NoInfer<Pick<Query<T>, 'where'>>): Promise<number>;
  aggregate<T extends AnyModel, Group extends FieldKey<T> = never, Measure extends FieldKey<T> = never>(
    model: ModelClass<T>,
    query: AggregateQuery<NoInfer<T>, Group, Measure>,
  ): Promise<Aggregate<T, Group, Measure>[]>;
  create<T extends AnyModel>(
    model: ModelClass<T>,
    rows: readonly NoInfer<Input<T>>[],
    options?: NoInfer<ServiceWriteOptions<T>>,
  ): Promise<VersionedRow<T>[]>;
  update<T extends AnyModel>(
    model: ModelClass<T>,
    rows: readonly NoInfer<Input<T> & { id: Id }>[],
    options?: NoInfer<ServiceWriteOptions<T>>,
  ): Promise<VersionedRow<T>[]>;
  delete(model: ModelClass, ids: readonly Id[]): Promise<{ id: Id }[]>;
  /** Runs one of a model's `actions` on each row, all or nothing, and gives the rows as they are afterwards. */
  run<T extends AnyModel>(
    model: ModelClass<T>,
    action: string,
    ids: readonly Id[],
    input?: object,
  ): Promise<VersionedRow<T>[]>;
  /** Counts from 1 under a name, with no gap or repeat. A transaction that is undone gives its numbers back. */
  nextNumber(name: string): Promise<number>;
  /** Runs several calls as one transaction, in the database of `model`. If `work` throws, all of them are undone. */
  transaction<Result>(model: ModelClass, work: (service: CrudService) => Promise<Result>): Promise<Result>;
}
