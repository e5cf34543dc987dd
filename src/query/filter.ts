/** A value as fields hold it in memory. Decimals, days and times are strings. */
export type Scalar = string | number | boolean | Date;

export type Ordering = 'greaterThan' | 'greaterThanOrEqual' | 'lessThan' | 'lessThanOrEqual';
export type TextMatch = 'contains' | 'startsWith' | 'endsWith' | 'like';
export type DatePart = 'year' | 'month' | 'day';

/** A field, or one part of a date field. Parts of an instant are taken in UTC. */
export interface Operand {
  field: string;
  /** @internal A formula field's expression as one user sees it. Without it, the field's own is meant. */
  formula?: Expression;
  /** @internal Marks a search in a formula, which finds nothing on a backend that does not know formulas. */
  isSearch?: true;
  part?: DatePart;
}

/** What a comparison of text overlooks. */
export interface Leniency {
  ignoreCase?: boolean;
  /** Accents and normalisation form. It comes only beside `ignoreCase`, and a backend may ignore it. */
  ignoreAccents?: boolean;
}

/** The rows reached through a relation. `through` narrows the join rows of a many-to-many. */
export interface Reach {
  relation: string;
  filter: Filter;
  through?: Filter;
}

/**
 * A checked condition tree: names are exact and values have their field's type.
 *
 * Its logic has two values. `compare` and `in` are false for null, and `not` is the exact complement.
 *
 * @example
 * const open: Filter = { kind: 'compare', field: 'status', comparison: 'equal', value: 'OPEN' };
 */
export type Filter =
  | { kind: 'constant'; value: boolean }
  | { kind: 'and'; items: Filter[] }
  | { kind: 'or'; items: Filter[] }
  | { kind: 'not'; item: Filter }
  | {
      kind: 'isNull';
      field: string;
      /** @internal */
      formula?: Expression;
    }
  | ({
      kind: 'compare';
      comparison: 'equal' | Ordering | TextMatch;
      value: Scalar;
    } & Operand &
      Leniency)
  | ({ kind: 'in'; values: Scalar[] } & Operand & Leniency)
  | ({ kind: 'related' } & Reach)
  | ({ kind: 'count'; comparison: 'equal' | Ordering; value: number } & Reach);

/** @internal What a formula's parts give. All numbers are exact decimals there. */
export type ValueKind = 'decimal' | 'text' | 'date' | 'time' | 'datetime' | 'boolean';

/** @internal A checked formula. `follow` leads to one related row, and `where` is empty unless its filter holds. */
export type Expression =
  | { kind: 'number' | 'text'; value: string }
  | { kind: 'field'; field: string; formula?: Expression }
  | { kind: 'add' | 'subtract' | 'multiply' | 'divide' | 'concat' | 'coalesce'; items: Expression[] }
  | { kind: 'round'; item: Expression; places: number }
  | { kind: 'where'; item: Expression; filter: Filter }
  | ({ kind: 'count' } & Reach)
  | ({ kind: 'follow' | 'sum' | 'min' | 'max'; item: Expression; gives: ValueKind } & Reach);

export type FilterOf<Kind extends Filter['kind']> = Extract<Filter, { kind: Kind }>;
export type RelationFilter = FilterOf<'related' | 'count'>;

export const ALL: Filter = { kind: 'constant', value: true };
export const NONE: Filter = { kind: 'constant', value: false };

export const isAll = (filter: Filter): boolean => filter.kind === 'constant' && filter.value;
export const isNone = (filter: Filter): boolean => filter.kind === 'constant' && !filter.value;

function join(kind: 'and' | 'or', filters: readonly Filter[]): Filter {
  const neutral = kind === 'and';
  const items = new Set<Filter>();
  for (const filter of filters) {
    if (filter.kind === 'constant') {
      if (filter.value !== neutral) return filter;
    } else if (filter.kind === kind) {
      for (const item of filter.items) items.add(item);
    } else {
      items.add(filter);
    }
  }
  const [first] = items;
  if (!first) return neutral ? ALL : NONE;
  return items.size === 1 ? first : { kind, items: [...items] };
}

export const and = (...filters: Filter[]): Filter => join('and', filters);
export const or = (...filters: Filter[]): Filter => join('or', filters);

export function not(item: Filter): Filter {
  if (item.kind === 'constant') return item.value ? NONE : ALL;
  return item.kind === 'not' ? item.item : { kind: 'not', item };
}

export const isNull = (field: string): Filter => ({ kind: 'isNull', field });

export const equal = (field: string, value: Scalar): Filter => ({
  kind: 'compare',
  field,
  comparison: 'equal',
  value,
});

export const oneOf = (field: string, values: readonly Scalar[]): Filter =>
  values.length === 0 ? NONE : { kind: 'in', field, values: [...values] };

export function related(relation: string, filter: Filter, through: Filter = ALL): Filter {
  if (isNone(filter) || isNone(through)) return NONE;
  return { kind: 'related', relation, filter, ...(isAll(through) ? {} : { through }) };
}

/** @internal The operands of a part of a formula, or the items of a filter's `and`, `or` or `not`. */
export function itemsOf(part: Expression): Expression[];
/** @internal */
export function itemsOf(part: Expression | Filter): (Expression | Filter)[];
export function itemsOf(part: Expression | Filter): (Expression | Filter)[] {
  return 'items' in part ? part.items : 'item' in part ? [part.item] : [];
}

/** The tests on the row itself, without those nested in a relation. */
export function leavesOf(filter: Filter): Filter[] {
  if (filter.kind === 'and' || filter.kind === 'or') return filter.items.flatMap(leavesOf);
  return filter.kind === 'not' ? leavesOf(filter.item) : [filter];
}

/** Rebuilds the logic of a filter around replaced leaves. */
export function mapLeaves(
  filter: Filter,
  replace: (leaf: Exclude<Filter, FilterOf<'and' | 'or' | 'not'>>) => Filter,
): Filter {
  if (filter.kind === 'and' || filter.kind === 'or') {
    return join(
      filter.kind,
      filter.items.map((item) => mapLeaves(item, replace)),
    );
  }
  return filter.kind === 'not' ? not(mapLeaves(filter.item, replace)) : replace(filter);
}
