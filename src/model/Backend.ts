import type { Filter } from '../query/filter.js';
import type { OrderBy } from '../query/order.js';
import type { EntityInfo } from './EntityInfo.js';

export type Id = string | number;

/** What the user may do to one row. The lists name fields and to-many relations. */
export interface RowRights {
  update: boolean;
  delete: boolean;
  readOnlyFields: string[];
  hiddenFields: string[];
  /** The names of the model's actions that may be run on it now. */
  actions?: string[];
}

/** Values by field name. Null is empty; an absent field is not given. A navigation holds related values. */
export type Values = Record<string, unknown>;

/** A stored row, with values of its fields' types and with the navigations that were asked for. */
export interface DataRow extends Values {
  id: Id;
  _can?: RowRights;
  _version?: number;
}

/** What to load of each row. `id` always comes. */
export interface Selection {
  /** Default: every field that can be read. */
  fields?: readonly string[];
  relations?: Readonly<Record<string, Selection>>;
  /** For a to-many relation: at most this many rows for each parent. */
  take?: number;
  /** Whether `_can` and `_version` are wanted. */
  withRights?: boolean;
}

export interface ListQuery {
  filter?: Filter;
  orderBy?: readonly OrderBy[];
  /** Asks that `orderBy` sorts text without its accents, and enums as they are declared. A backend may ignore it. */
  displayOrder?: boolean;
  skip?: number;
  take?: number;
  select?: Selection;
  /** Whether to count all matching rows, in the same request. */
  withTotal?: boolean;
  signal?: AbortSignal;
}

export interface ListResult {
  rows: DataRow[];
  total?: number;
}

export interface WriteOptions {
  /** What to give back of each written row. */
  select?: Selection;
  /** The to-many relations that become exactly the given rows. Other given relations only gain rows. */
  mergeReferences?: readonly string[];
  /** Called with a share from 0 to 1 while `File` values upload. */
  onProgress?: (share: number) => void;
}

/** What a model needs to load and save itself. Refusals are `EntityError`s, and each write is all or nothing. */
export interface Backend {
  list(entity: EntityInfo, query: ListQuery): Promise<ListResult>;
  count(entity: EntityInfo, query: Pick<ListQuery, 'filter' | 'signal'>): Promise<number>;
  /** Gives the rows in the order given. One that the user may not read comes back with its `id` alone. */
  create(entity: EntityInfo, rows: readonly Values[], options?: WriteOptions): Promise<DataRow[]>;
  /** Each row has its `id`, the fields to change and, to refuse a stale change, its `_version`. */
  update(entity: EntityInfo, rows: readonly Values[], options?: WriteOptions): Promise<DataRow[]>;
  delete(entity: EntityInfo, ids: readonly Id[]): Promise<void>;
}
