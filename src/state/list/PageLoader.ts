import { runInAction } from 'mobx';
import type { DataSource } from '../../data/DataSource.js';
import type { DataRow, Id, ListQuery as Request } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { withIds } from '../../query/withIds.js';
import { Cell } from '../Cell.js';
import { isOutage, REFRESH_AGAIN_MS } from '../watchRows.js';

export interface Page {
  rows: readonly DataRow[];
  total: number;
  /** How many rows come before these. */
  skip: number;
  /** When it was asked for, by `performance.now()`. */
  askedAt: number;
}

const NO_IDS: ReadonlySet<Id> = new Set();

/**
 * Loads a list's page, where only the latest request counts. A refresh in the background changes values in place,
 * but while the page is held, a new set or order of rows waits.
 */
export class PageLoader {
  readonly page = new Cell<Page | undefined>(undefined);
  readonly error = new Cell<unknown>(undefined);
  readonly isLoading = new Cell(true);
  /** The page as it is on the server, where that differs from the one shown. */
  readonly waiting = new Cell<Page | undefined>(undefined);
  /** Rows that are shown, but have been deleted or can no longer be read. */
  readonly gone = new Cell(NO_IDS);
  private isHeld = false;
  private isRefreshDue = false;
  private request: Request | undefined;
  private work = Promise.resolve();
  private running: AbortController | undefined;

  constructor(
    private readonly source: DataSource,
    private readonly entity: EntityInfo,
    private readonly onPastEnd: (total: number) => void,
  ) {}

  load(request: Request): Promise<void> {
    this.request = request;
    return (this.work = this.replacePage(request));
  }

  /** Waits for what is on its way, which a steady stream of changes would otherwise cut off again and again. */
  async refresh(): Promise<void> {
    if (this.isRefreshDue) return;
    this.isRefreshDue = true;
    for (let awaited; awaited !== this.work;) await (awaited = this.work);
    this.isRefreshDue = false;
    const [request, shown] = [this.request, this.page.get()];
    if (request && shown) await (this.work = this.updatePage(request, shown));
  }

  /** Keeps rows where they are, as while the pointer is over them. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    if (!isHeld) this.showWaiting();
  }

  showWaiting(): void {
    const page = this.waiting.get();
    if (page) this.show(page);
  }

  stop(): void {
    this.request = undefined;
    this.running?.abort();
  }

  private async replacePage(request: Request): Promise<void> {
    const signal = this.restart();
    runInAction(() => {
      this.isLoading.set(true);
      this.waiting.set(undefined);
    });
    try {
      const page = await this.fetch(request, signal);
      if (!signal.aborted) this.show(page);
    } catch (error) {
      if (signal.aborted) return;
      runInAction(() => {
        this.page.set(undefined);
        this.error.set(error);
        this.isLoading.set(false);
      });
    }
  }

  private async updatePage(request: Request, shown: Page): Promise<void> {
    const signal = this.restart();
    try {
      const page = await this.fetch(request, signal);
      const fresh = new Map(page.rows.map((row) => [row.id, row]));
      const left = shown.rows.map(({ id }) => id).filter((id) => !fresh.has(id));
      if (this.isHeld && left.length > 0) {
        const filter = withIds(this.entity, left);
        const { rows } = await this.source.list(this.entity, { filter, select: request.select, signal });
        for (const row of rows) fresh.set(row.id, row);
      }
      if (signal.aborted) return;
      const isInPlace =
        page.rows.length === shown.rows.length && page.rows.every(({ id }, at) => id === shown.rows[at]?.id);
      if (isInPlace || !this.isHeld || shown.rows.length === 0) return this.show(page);
      runInAction(() => {
        this.page.set({ ...shown, rows: shown.rows.map((row) => fresh.get(row.id) ?? row) });
        this.gone.set(new Set(left.filter((id) => !fresh.has(id))));
        this.waiting.set(page);
      });
    } catch (error) {
      // Nobody asked for this refresh, so the rows stay as they are until the next one.
      if (isOutage(error)) setTimeout(() => signal.aborted || void this.refresh(), REFRESH_AGAIN_MS);
    }
  }

  private restart(): AbortSignal {
    this.running?.abort();
    return (this.running = new AbortController()).signal;
  }

  private async fetch(request: Request, signal: AbortSignal): Promise<Page> {
    const askedAt = performance.now();
    const { rows, total } = await this.source.list(this.entity, { ...request, withTotal: true, signal });
    return {
      rows,
      total: total ?? (await this.source.count(this.entity, request)),
      skip: request.skip ?? 0,
      askedAt,
    };
  }

  private show(page: Page): void {
    if (page.skip > 0 && page.skip >= page.total) return this.onPastEnd(page.total);
    runInAction(() => {
      this.page.set(page);
      this.error.set(undefined);
      this.isLoading.set(false);
      this.waiting.set(undefined);
      this.gone.set(NO_IDS);
    });
  }
}
