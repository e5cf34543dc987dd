import { arityOf, type ListFilter, type Operator } from './ListFilter.js';

export interface SortKey {
  field: string;
  descending: boolean;
}

/** What a list is asked to show. As a query string: `q=ada&status.in=OPEN&sort=-due,name&page=2&size=50`. */
export interface ListCriteria {
  search: string;
  filters: readonly ListFilter[];
  sort: readonly SortKey[];
  /** From 1. */
  page: number;
  /** Undefined for the user's usual one. */
  pageSize: number | undefined;
}

export const LARGEST_PAGE = 500;
/** Keeps `skip` within GraphQL's 32 bits. */
const LAST_PAGE = 4_000_000;

export const wholeNumberUpTo = (most: number, value: unknown): number | undefined =>
  Number(value) >= 1 ? Math.min(Math.floor(Number(value)), most) : undefined;

export function readCriteria(text: string): ListCriteria {
  const params = new URLSearchParams(text);
  const filters = [...new Set(params.keys())].flatMap((key): ListFilter[] => {
    const [field, operator] = key.split('.') as [string, Operator?];
    if (!operator) return [];
    const values = params.getAll(key);
    const arity = arityOf(operator);
    if (arity === 'many' || arity === 0) return [{ field, operator, values: arity ? values : [] }];
    return values.flatMap((_, at) =>
      at % arity ? [] : { field, operator, values: values.slice(at, at + arity) },
    );
  });
  return {
    search: params.get('q') ?? '',
    filters,
    sort: (params.get('sort')?.split(',') ?? []).map((key) => ({
      field: key.replace(/^-/, ''),
      descending: key.startsWith('-'),
    })),
    page: wholeNumberUpTo(LAST_PAGE, params.get('page')) ?? 1,
    pageSize: wholeNumberUpTo(LARGEST_PAGE, params.get('size')),
  };
}

export function writeCriteria({ search, filters, sort, page, pageSize }: ListCriteria): string {
  const params = new URLSearchParams();
  if (search) params.set('q', search);
  for (const { field, operator, values } of filters) {
    for (const value of values.length > 0 ? values : ['']) params.append(`${field}.${operator}`, value);
  }
  if (sort.length > 0) params.set('sort', sort.map((key) => (key.descending ? '-' : '') + key.field).join());
  if (page > 1) params.set('page', String(page));
  if (pageSize) params.set('size', String(pageSize));
  return params.toString();
}
