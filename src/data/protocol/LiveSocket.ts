import { createClient, type Client } from 'graphql-ws';
import type { Http } from '../transport/Http.js';

/** Lets the socket outlive the moment between one screen's watch and the next one's. */
const IDLE_MS = 5000;
/** A connection can die without closing, as when a laptop changes its network. Only a ping finds that out. */
const PING_MS = 10_000;
const ANSWER_MS = 10_000;

/**
 * One connection of graphql-ws, which ends for good on any failure. The library's own retries give up on several
 * close codes, and follow a normal closure without a pause.
 */
export class LiveSocket {
  readonly client: Client;
  /** The headers that it signed in with, as JSON, once it has. */
  identity: string | undefined;
  isOpen = false;
  private isOver = false;
  private deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(http: Http, on: { open: () => void; lost: () => void }) {
    const page = typeof location === 'undefined' ? undefined : location.href;
    const lose = () => {
      if (this.isOver) return;
      this.close();
      on.lost();
    };
    const expectAnswer = () => {
      clearTimeout(this.deadline);
      this.deadline = setTimeout(() => this.client.terminate(), ANSWER_MS);
    };
    this.client = createClient({
      url: new URL(`${http.url}/graphql`, page).href.replace(/^http/, 'ws'),
      connectionParams: async () => {
        const headers = await http.headers();
        this.identity = JSON.stringify(headers);
        return headers;
      },
      lazyCloseTimeout: IDLE_MS,
      keepAlive: PING_MS,
      retryAttempts: 0,
      on: {
        connecting: expectAnswer,
        ping: (isReceived) => isReceived || expectAnswer(),
        pong: (isReceived) => isReceived && clearTimeout(this.deadline),
        connected: () => {
          clearTimeout(this.deadline);
          this.isOpen = true;
          if (!this.isOver) on.open();
        },
        closed: lose,
        error: lose,
      },
    });
  }

  close(): void {
    this.isOver = true;
    clearTimeout(this.deadline);
    Promise.resolve(this.client.dispose()).catch(() => undefined);
  }
}
