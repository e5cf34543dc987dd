import { createClient, type Client } from 'graphql-ws';
import type { Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { ChangeNotice } from '../DataSource.js';
import { readValue } from '../readRow.js';
import type { Http } from '../transport/Http.js';

interface Watch {
  entity: EntityInfo;
  ids: readonly Id[];
  listener: (notice: ChangeNotice) => void;
}

const QUERY =
  'subscription changes($entity: String!, $ids: [ID]) { _changes(entity: $entity, ids: $ids) { changed removed isGap } }';

/** Lets the socket outlive the moment between one screen's watch and the next one's. */
const IDLE_MS = 5000;
/** How often to try a socket that has never opened. There may be none, as behind some proxies. */
const FIRST_TRIES = 3;

/** All of a data source's watches, on one socket. It reports no failure: the screens work without it. */
export class Watcher {
  private readonly watches = new Map<Watch, () => void>();
  private client: Client | undefined;
  private hasConnected = false;

  constructor(private readonly http: Http) {}

  add(watch: Watch): void {
    const { entity, ids, listener } = watch;
    const keys = (list: Id[]) => list.map((id) => readValue(entity.idField, id) as Id);
    const stop = (this.client ??= this.connect()).subscribe<{ _changes: ChangeNotice }>(
      { query: QUERY, variables: { entity: entity.name, ids } },
      {
        next: ({ data }) => {
          if (!data?._changes || this.watches.get(watch) !== stop) return;
          const { changed, removed, isGap } = data._changes;
          listener({ changed: keys(changed), removed: keys(removed), ...(isGap && { isGap }) });
        },
        error: () => undefined,
        complete: () => undefined,
      },
    );
    this.watches.set(watch, stop);
  }

  remove(watch: Watch): void {
    this.watches.get(watch)?.();
    this.watches.delete(watch);
  }

  /** A socket keeps the user that it opened with, so a change of user needs a new one. */
  restart(): void {
    const watches = [...this.watches.keys()];
    for (const watch of watches) this.remove(watch);
    Promise.resolve(this.client?.dispose()).catch(() => undefined);
    this.client = undefined;
    for (const watch of watches) this.add(watch);
  }

  private connect(): Client {
    const page = typeof location === 'undefined' ? undefined : location.href;
    let failures = 0;
    return createClient({
      url: new URL(`${this.http.url}/graphql`, page).href.replace(/^http/, 'ws'),
      connectionParams: () => this.http.headers(),
      lazyCloseTimeout: IDLE_MS,
      retryAttempts: Infinity,
      shouldRetry: () => this.hasConnected || failures < FIRST_TRIES,
      retryWait: (tries) => {
        failures++;
        const wait = Math.min(500 * 2 ** tries, 30_000) * (1 + Math.random() / 2);
        return new Promise((resolve) => setTimeout(resolve, wait));
      },
      on: {
        connected: (_socket, _payload, wasRetry) => {
          this.hasConnected = true;
          if (!wasRetry) return;
          // Later, so that the subscriptions are on their way before a listener reloads.
          setTimeout(() => {
            for (const { listener } of this.watches.keys())
              listener({ changed: [], removed: [], isGap: true });
          });
        },
      },
    });
  }
}
