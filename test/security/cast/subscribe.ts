import { createClient } from 'graphql-ws';
import { expect, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import type { HttpClient } from '../../support/HttpClient.js';

/** A socket that closes with the test. It sends the client's cookie or token, and any further `headers`. */
export function openSocket(client: HttpClient, headers = {}, connectionParams = {}) {
  const socket = createClient({
    url: `${client.url.replace('http', 'ws')}/api/graphql`,
    connectionParams,
    retryAttempts: 0,
    webSocketImpl: class extends WebSocket {
      constructor(url: string, protocol: string) {
        super(url, protocol, { headers: { ...client.headers, ...headers } });
      }
    },
  });
  onTestFinished(async () => socket.dispose());

  return (query: string) => {
    const events: unknown[] = [];
    const errors: unknown[] = [];
    socket.subscribe(
      { query },
      {
        next(result) {
          if (result.data) events.push(...Object.values(result.data));
          errors.push(...(result.errors ?? []));
        },
        error: (error) => errors.push(...[error].flat()),
        complete() {},
      },
    );
    const until = (condition: () => unknown) => vi.waitFor(condition, { timeout: 60_000, interval: 10 });
    const text = () => JSON.stringify(events);
    return {
      events,
      errors,
      until,
      text,
      /** Nothing says that a subscription has begun, so this makes changes that it hears until it does. */
      async begun(change: () => Promise<unknown>) {
        const heard = events.length;
        await until(async () => {
          if (events.length === heard) await change();
          expect(events.length).toBeGreaterThan(heard);
        });
      },
      /** Events come in order, so whatever was due before a mark has come once the mark has. */
      hears: (mark: string) => until(() => expect(text()).toContain(mark)),
    };
  };
}

/** One operation on a socket of its own. */
export const subscribe = (client: HttpClient, query: string) => openSocket(client)(query);
