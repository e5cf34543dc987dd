import type { Backend } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hydrate } from '../../model/hydrate.js';
import { labelOf } from '../../model/labelOf.js';
import type { AnyModel } from '../../model/Model.js';
import { searchFieldsOf, searchFilter } from '../../model/search.js';
import { isSortable } from '../../query/comparison.js';
import { Cell } from '../Cell.js';
import { pickSelection } from './formSelection.js';

const PAGE_SIZE = 25;
const TYPING_PAUSE_MS = 150;

interface Found {
  /** The text that `rows` answer. */
  text: string;
  rows: readonly AnyModel[];
  hasMore: boolean;
  isLoading: boolean;
  error?: unknown;
}

interface SearchContext {
  /** Asked for at each search, as a picker without a provider may be drawn before `connect` is called. */
  backend: () => Backend;
  /** Searching or sorting by one of these would be refused. */
  hiddenFields: () => readonly string[];
  locale: string;
}

const NOTHING: Found = { text: '', rows: [], hasMore: false, isLoading: false };

/** The rows that a picker offers, searched and paged on the server. Only the latest request counts. */
export class ReferenceSearch {
  private readonly result = new Cell(NOTHING);
  private request = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly entity: EntityInfo,
    private readonly context: SearchContext,
  ) {}

  get found(): Found {
    return this.result.get();
  }

  /** The earlier rows stay until the new ones come, so that the list does not flicker. */
  search(text: string): void {
    this.begin();
    this.timer = setTimeout(() => void this.load(text, []), text === '' ? 0 : TYPING_PAUSE_MS);
  }

  /** Loads the next page, or again the one that failed. */
  loadMore(): void {
    const { text, rows, hasMore, isLoading, error } = this.found;
    if (isLoading || !(hasMore || error)) return;
    this.begin();
    void this.load(text, rows);
  }

  clear(): void {
    this.begin();
    this.result.set(NOTHING);
  }

  private begin(): void {
    clearTimeout(this.timer);
    this.request.abort();
    this.request = new AbortController();
    this.result.set({ ...this.found, isLoading: true, error: undefined });
  }

  private async load(text: string, earlier: readonly AnyModel[]): Promise<void> {
    const { entity, context } = this;
    const { signal } = this.request;
    try {
      const backend = context.backend();
      const hidden = context.hiddenFields();
      const isVisible = ({ name }: { name: string }) => !hidden.includes(name);
      const naming = labelOf(entity).fields.filter(isVisible);
      const searched = new Set([...naming, ...searchFieldsOf(entity).filter(isVisible)]);
      const { rows } = await backend.list(entity, {
        filter: searchFilter([...searched], text, context.locale),
        orderBy: naming.filter(isSortable).map(({ name }) => ({ path: name })),
        skip: earlier.length,
        take: PAGE_SIZE + 1,
        select: pickSelection(entity),
        signal,
      });
      signal.throwIfAborted();
      // A row that was created meanwhile pushes one from the last page onto this one.
      const known = new Set(earlier.map(({ id }) => id));
      const added = rows.slice(0, PAGE_SIZE).filter(({ id }) => !known.has(id));
      const all = [...earlier, ...added.map((row) => hydrate(entity, row, backend))];
      this.result.set({ text, rows: all, hasMore: rows.length > PAGE_SIZE, isLoading: false });
    } catch (error) {
      if (!signal.aborted) this.result.set({ text, rows: earlier, hasMore: false, isLoading: false, error });
    }
  }
}
