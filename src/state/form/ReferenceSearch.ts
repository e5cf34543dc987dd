import type { Backend, Id, ListQuery } from '../../model/Backend.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hydrate } from '../../model/hydrate.js';
import { labelOf } from '../../model/labelOf.js';
import type { AnyModel } from '../../model/Model.js';
import { searchFieldsOf, searchFilter } from '../../model/search.js';
import { isSortable } from '../../query/comparison.js';
import { ALL, and, isNone, type Filter } from '../../query/filter.js';
import { Cell } from '../Cell.js';
import { withKeyMatch } from '../withKeyMatch.js';
import { findBestRows } from './findBestRows.js';
import { pickSelection } from './formSelection.js';
import { bestMatches, matchRank, RANKS } from './matchRank.js';

const PAGE_SIZE = 25;
const TYPING_PAUSE_MS = 150;

interface Page {
  /** The text that `rows` answer. */
  text: string;
  rows: readonly AnyModel[];
  /** The id of the row whose key is the text. */
  keyMatch?: Id | undefined;
  /** The answer of `offer`, which is asked anew each time that the list opens. */
  offered?: Filter;
  /** Where the next page starts. */
  read: number;
  hasMore: boolean;
}

interface Found extends Page {
  isLoading: boolean;
  error?: unknown;
}

/** Says which rows a picker offers at all. */
export type Offer = (backend: Backend) => Promise<Filter>;

interface SearchContext {
  /** Asked for at each search, as a picker without a provider may be drawn before `connect` is called. */
  backend: () => Backend;
  /** Searching or sorting by one of these would be refused. */
  hiddenFields: () => readonly string[];
  locale: string;
  offer?: Offer | undefined;
}

const NOTHING: Found = { text: '', rows: [], read: 0, hasMore: false, isLoading: false };

const rankOf = (row: AnyModel, { text, keyMatch }: Pick<Page, 'text' | 'keyMatch'>): number =>
  Math.min(matchRank(nameOfModel(row), text), row.id === keyMatch ? RANKS.key : RANKS.other);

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
    this.timer = setTimeout(() => void this.load(text, NOTHING), text === '' ? 0 : TYPING_PAUSE_MS);
  }

  /** Loads the next page, or again the one that failed. */
  loadMore(): void {
    const { text, hasMore, isLoading, error } = this.found;
    if (isLoading || !(hasMore || error)) return;
    this.begin();
    void this.load(text, this.found);
  }

  /** The row that a text stands for, if any. Between rows that all have it as their label, the user has to choose. */
  async rowFor(text: string, isWholeLabel: boolean): Promise<AnyModel | undefined> {
    const { found } = this;
    const page = found.text === text && found.read > 0 ? found : await this.readPage(text, NOTHING);
    const whole = bestMatches(page.rows, (row) => rankOf(row, page), RANKS.exact);
    if (whole.length > 0) return whole.length === 1 ? whole[0] : undefined;
    return isWholeLabel ? undefined : page.rows[0];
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

  private async load(text: string, earlier: Page): Promise<void> {
    const { signal } = this.request;
    try {
      const page = await this.readPage(text, earlier, signal);
      signal.throwIfAborted();
      this.result.set({ ...page, isLoading: false });
    } catch (error) {
      if (!signal.aborted) this.result.set({ ...earlier, text, hasMore: false, isLoading: false, error });
    }
  }

  /** The first page is led by the best matches, wherever they stand in the order. Later ones only add rows. */
  private async readPage(text: string, earlier: Page, signal?: AbortSignal): Promise<Page> {
    const { entity, context } = this;
    const backend = context.backend();
    const offered = this.found.offered ?? (context.offer ? await context.offer(backend) : ALL);
    if (isNone(offered)) return { ...NOTHING, text, offered };
    const hidden = context.hiddenFields();
    const isVisible = ({ name }: { name: string }) => !hidden.includes(name);
    const naming = labelOf(entity).fields.filter(isVisible);
    const searched = new Set([...naming, ...searchFieldsOf(entity).filter(isVisible)]);
    const query: ListQuery = {
      filter: and(offered, searchFilter([...searched], text, context.locale)),
      orderBy: naming.filter(isSortable).map(({ name }) => ({ path: name })),
      displayOrder: true,
      skip: earlier.read,
      take: PAGE_SIZE + 1,
      select: pickSelection(entity),
      signal,
    };
    const isRanked = earlier.read === 0 && text.trim() !== '';
    const { rows, keyMatch } = isRanked
      ? await withKeyMatch(backend, entity, text, query, context.locale)
      : { ...(await backend.list(entity, query)), keyMatch: undefined };
    const hasMore = rows.length > PAGE_SIZE;
    const best = isRanked && hasMore ? await findBestRows(backend, entity, query, naming, text.trim()) : [];
    // A page can repeat a best match, or a row that a new one has pushed off the page before.
    const known = new Set(earlier.rows.map(({ id }) => id));
    const added = [...best, ...(keyMatch ? rows : rows.slice(0, PAGE_SIZE))]
      .filter(({ id }) => !known.has(id) && known.add(id))
      .map((row) => hydrate(entity, row, backend));
    const page = {
      text,
      keyMatch: keyMatch?.id ?? earlier.keyMatch,
      offered,
      hasMore,
      read: earlier.read + PAGE_SIZE,
    };
    if (isRanked) added.sort((a, b) => rankOf(a, page) - rankOf(b, page));
    return { ...page, rows: [...earlier.rows, ...added] };
  }
}
