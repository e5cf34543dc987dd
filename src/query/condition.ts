import type { Scalar } from './filter.js';

type Maybe<V> = V | null | undefined;
type Callable = (...parameters: never[]) => unknown;
/** What tells a related model from a JSON value, without a dependency on the model layer. */
export interface ModelLike {
  getDisplayName(): string;
}

/** The keys of a model that hold data: attributes and navigations. */
export type DataKey<T> = {
  [K in keyof T & string]-?: T[K] extends Callable
    ? never
    : K extends 'isDirty' | 'hasValidationError'
      ? never
      : K;
}[keyof T & string];

interface Operators<V> {
  equal?: Maybe<V>;
  notEqual?: Maybe<V>;
  greaterThan?: Maybe<V>;
  greaterThanOrEqual?: Maybe<V>;
  lessThan?: Maybe<V>;
  lessThanOrEqual?: Maybe<V>;
  in?: Maybe<readonly Maybe<V>[]>;
  notIn?: Maybe<readonly Maybe<V>[]>;
  isNull?: boolean;
}

interface TextOperators {
  contains?: Maybe<string>;
  startsWith?: Maybe<string>;
  endsWith?: Maybe<string>;
  like?: Maybe<string>;
  ignoreCase?: boolean;
}

type ValueTest<V> =
  | Maybe<V>
  | (Operators<V> & ([Extract<V, string>] extends [never] ? unknown : TextOperators));

type FieldTest<K, V> = [V] extends [readonly (infer Item)[]]
  ? [Item] extends [ModelLike]
    ? { some?: Condition<Item>; count?: ValueTest<number> }
    : ValueTest<Item>
  : [V] extends [ModelLike]
    ? Condition<V>
    : K extends 'id' | 'owner' | `${string}Id`
      ? ValueTest<string | number>
      : [V] extends [Scalar]
        ? ValueTest<V extends Date ? Date | string : V>
        : { isNull?: boolean };

/** The navigation that `@belongsTo` gives a field such as `departmentId`, where the class does not declare it. */
export type ImpliedNavigation<T> = Exclude<
  { [K in keyof T & string]-?: K extends `${infer Name}Id` ? Name : never }[keyof T & string],
  keyof T
>;

/** A condition whose names are checked when the app starts, not by the compiler. */
export type UntypedCondition = Readonly<Record<string, unknown>>;

/**
 * Which rows of `T` are meant, as data. All the entries of one object must hold.
 *
 * A comparison with `null` or `undefined` matches no row, under `not` too. Of the operators, only `isNull`
 * matches an empty field.
 *
 * @example
 * const overdue: Condition<Task> = { done: false, due: { lessThan: '2025-01-01' }, project: { status: 'OPEN' } };
 */
export type Condition<T> = {
  [K in DataKey<T>]?: FieldTest<K, NonNullable<T[K]>>;
} & {
  [K in ImpliedNavigation<T>]?: UntypedCondition;
} & {
  and?: readonly Condition<T>[];
  or?: readonly Condition<T>[];
  not?: Condition<T>;
};
