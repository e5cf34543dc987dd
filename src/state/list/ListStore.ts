import { reaction, runInAction } from 'mobx';
import type { DataRow, ListQuery, RowRights } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hydrate } from '../../model/hydrate.js';
import type { AnyModel } from '../../model/Model.js';
import { searchFieldsOf, searchFilter } from '../../model/search.js';
import { ALL, and, NONE, type Filter } from '../../query/filter.js';
import type { OrderBy } from '../../query/order.js';
import type { Admin } from '../AdminContext.js';
import { Cell } from '../Cell.js';
import { keepCurrent } from './keepCurrent.js';
import { ListColumns } from './ListColumns.js';
import { readCriteria, writeCriteria, type ListCriteria } from './ListCriteria.js';
import { toFilter, type ListFilter } from './ListFilter.js';
import { ListPreferences } from './ListPreferences.js';
import { PageLoader } from './PageLoader.js';
import { RowSelection } from './RowSelection.js';

export interface ListSettings {
  /** What every row has to meet, whatever the user filters by. */
  scope?: Filter;
  /** The order until the user chooses one. */
  orderBy?: readonly OrderBy[];
  pageSize?: number;
  columns?: readonly string[];
  /** A member that is neither shown nor offered, such as the parent in a related list. */
  without?: string;
  /** The name that the user's choices are kept under. Without one they are not kept. */
  storageKey?: string;
}

const USUAL_PAGE_SIZE = 25;
/** Far longer than any search, and within what a server will match. */
export const LONGEST_SEARCH = 200;
/** The reference server's default limit on a list and on a write. */
export const MOST_SELECTED = 10_000;

/** The state of one list, without its view. All of it is observable. */
export class ListStore<T extends AnyModel = AnyModel> {
  readonly selection = new RowSelection();
  /** @internal */
  readonly columns: ListColumns;
  /** @internal */
  readonly preferences: ListPreferences;
  /** @internal */
  readonly loader: PageLoader;
  private readonly asked: Cell<ListCriteria>;
  private readonly models = new WeakMap<DataRow, T>();
  private onChange: ((query: string, isCorrection: boolean) => void) | undefined;

  /** @internal */
  constructor(
    private readonly admin: Admin,
    readonly entity: EntityInfo,
    private readonly settings: ListSettings,
    query = '',
  ) {
    this.asked = new Cell(readCriteria(query));
    this.preferences = new ListPreferences(admin.session, settings.storageKey);
    this.columns = new ListColumns(admin, entity, this.preferences, settings);
    this.loader = new PageLoader(admin.dataSource, entity, (total) =>
      this.change({ page: Math.max(1, Math.ceil(total / this.pageSize)) }, true),
    );
  }

  /** The page's rows as plain data. The previous page's stay while the next loads. */
  get rows(): readonly DataRow[] {
    return this.loader.page.get()?.rows ?? [];
  }

  /** How many rows match. Undefined until that is known. */
  get total(): number | undefined {
    return this.loader.page.get()?.total;
  }

  get isLoading(): boolean {
    return this.loader.isLoading.get();
  }

  get error(): unknown {
    return this.loader.error.get();
  }

  /** The search, filters, sorting and page, less what the user may not ask or the model does not have. */
  get query(): ListCriteria {
    const asked = this.asked.get();
    return {
      ...asked,
      filters: asked.filters.filter((filter) => this.conditionOf(filter)),
      sort: asked.sort.filter(({ field }) => this.columns.sortPathsOf(this.memberOf(field)).length > 0),
    };
  }

  /** The size in use, also where the query names none. */
  get pageSize(): number {
    const usual = this.preferences.current.pageSize ?? this.settings.pageSize ?? USUAL_PAGE_SIZE;
    return this.asked.get().pageSize ?? usual;
  }

  /** @internal */
  get filter(): Filter {
    const { search, filters } = this.asked.get();
    const { read, hiddenFields } = this.admin.session.rightsOf(this.entity);
    const searched = searchFieldsOf(this.entity).filter(({ name }) => !hiddenFields.includes(name));
    return and(
      read ? (this.settings.scope ?? ALL) : NONE,
      searchFilter(searched, search.slice(0, LONGEST_SEARCH), this.admin.locale),
      ...filters.flatMap((filter) => this.conditionOf(filter) ?? []),
    );
  }

  /** @internal */
  get orderBy(): readonly OrderBy[] {
    const chosen = this.query.sort.flatMap(({ field, descending }) =>
      this.columns.sortPathsOf(this.memberOf(field)).map((path) => ({ path, descending })),
    );
    return chosen.length > 0 ? chosen : (this.settings.orderBy ?? []);
  }

  modelOf(row: DataRow): T {
    let model = this.models.get(row);
    if (!model) this.models.set(row, (model = hydrate(this.entity, row, this.admin.dataSource) as T));
    return model;
  }

  rightsOn(row: DataRow): RowRights {
    return this.admin.session.rightsOn(this.entity, row);
  }

  /** Changes part of the query. Any change but of the page goes back to the first page. */
  setQuery(changes: Partial<ListCriteria>): void {
    runInAction(() => {
      const { pageSize } = changes;
      if (pageSize) this.preferences.update(() => ({ pageSize }));
      this.change({ page: 1, ...changes }, 'search' in changes && this.query.search !== '');
    });
  }

  /** Goes from ascending to descending to unsorted. With `isAdded`, the other sort keys stay. */
  toggleSort(field: string, isAdded = false): void {
    const { sort } = this.query;
    const known = sort.find((key) => key.field === field);
    const next = known?.descending ? [] : [{ field, descending: known !== undefined }];
    const all = known ? sort.flatMap((key) => (key === known ? next : key)) : [...sort, ...next];
    this.setQuery({ sort: isAdded ? all : next });
  }

  /** Selects the rows that match now, on all pages. Rows that come to match later are not among them. */
  async selectAllMatching(): Promise<void> {
    const { filter } = this;
    const { rows } = await this.admin.dataSource.list(this.entity, {
      filter,
      select: { fields: [], withRights: true },
    });
    if (JSON.stringify(filter) === JSON.stringify(this.filter)) this.selection.setAllMatching(rows);
  }

  reload(): Promise<void> {
    return this.loader.load(this.request);
  }

  /** @internal Takes a query string that was changed from outside, as by the Back button. */
  follow(query: string): void {
    if (query !== writeCriteria(this.asked.get())) this.asked.set(readCriteria(query));
  }

  /** @internal Loads the list and keeps it current until the returned function is called. */
  start(onChange: (query: string, isCorrection: boolean) => void): () => void {
    const { admin, entity, loader, selection } = this;
    const { session } = admin;
    this.onChange = onChange;
    const stops = [
      reaction(
        () => session.isReady && JSON.stringify([this.request, session.renewals]),
        (request) => request && void this.reload(),
        { fireImmediately: true },
      ),
      // Otherwise a bulk action could reach rows that the list no longer shows.
      reaction(
        () => JSON.stringify(this.filter),
        () => selection.clear(),
      ),
      // An empty list is also what a visitor gets. A related list has its parent to vouch for the user.
      reaction(
        () => this.total === 0 && !this.settings.without,
        (isEmpty) => isEmpty && void session.verify(),
      ),
      keepCurrent(admin, entity, loader, selection),
    ];
    return () => {
      for (const stop of stops) stop();
      loader.stop();
    };
  }

  private get request(): ListQuery {
    const { filter, orderBy, pageSize } = this;
    const skip = (this.asked.get().page - 1) * pageSize;
    return { filter, orderBy, displayOrder: true, skip, take: pageSize, select: this.columns.selection };
  }

  private memberOf(name: string) {
    return this.columns.available.find((member) => member.name === name);
  }

  private conditionOf(filter: ListFilter): Filter | undefined {
    const member = this.memberOf(filter.field);
    return member && this.admin.session.canFilter(this.entity, member.name)
      ? toFilter(member, filter)
      : undefined;
  }

  private change(changes: Partial<ListCriteria>, isCorrection: boolean): void {
    // Through text and back, so that the list shows just what its address would.
    const query = writeCriteria({ ...this.query, ...changes });
    this.asked.set(readCriteria(query));
    this.onChange?.(query, isCorrection);
  }
}
