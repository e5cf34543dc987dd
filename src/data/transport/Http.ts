import { EntityError, hasCode } from '../../query/EntityError.js';
import { errorOfBody, networkError } from './errorOf.js';
import { sendWithProgress } from './sendWithProgress.js';

type HeaderValues = Readonly<Record<string, string>>;

export interface HttpOptions {
  /** Sent with every request. A function is asked each time, so that it can renew a token. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  /**
   * How a sign-in is kept. Default: `cookie` for a server on the page's own origin. Elsewhere, and in Node,
   * a `token` in memory.
   */
  authentication?: 'cookie' | 'token' | undefined;
}

interface HttpRequest extends Pick<RequestInit, 'method' | 'body'> {
  headers?: HeaderValues;
  /** A value to send as JSON. With it or a `body`, the method defaults to POST. */
  json?: unknown;
  signal?: AbortSignal | undefined;
  /** Called with the share of the body that has left, from 0 to 1. */
  onProgress?: ((share: number) => void) | undefined;
}

/** The server repeats its token here where a host's own backend uses the name `XSRF-TOKEN` too. */
const OWN_XSRF_COOKIE = 'entity_admin_xsrf';

/** Authenticated requests to one server. They fail with an `EntityError`, or with the reason of an abort. */
export class Http {
  readonly usesCookie: boolean;
  readonly url: string;
  /** The bearer token of a sign-in that is not kept in a cookie. */
  token: string | undefined;
  private inFlight = new AbortController();

  constructor(
    url: string,
    private readonly options: HttpOptions,
  ) {
    const page = typeof location === 'undefined' ? undefined : location;
    if (!page && !/^https?:\/\//i.test(url))
      throw new TypeError(`Outside a browser, url must start with http:// or https://, but it is "${url}".`);
    this.url = url.replace(/\/+$/, '');
    this.usesCookie = options.authentication
      ? options.authentication === 'cookie'
      : page !== undefined && new URL(url, page.href).origin === page.origin;
  }

  /** The headers that say who is asking. */
  async headers(): Promise<Record<string, string>> {
    const { headers } = this.options;
    const xsrf = this.cookie(OWN_XSRF_COOKIE) ?? this.cookie('XSRF-TOKEN');
    return {
      ...(xsrf && { 'X-XSRF-TOKEN': xsrf }),
      ...(typeof headers === 'function' ? await headers() : headers),
      ...(this.token && { Authorization: `Bearer ${this.token}` }),
    };
  }

  get credentials(): RequestCredentials {
    return this.usesCookie ? 'include' : 'same-origin';
  }

  /** Runs work that `reset` can end as well as its own signal. No result is given after either. */
  async guard<T>(own: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const signal = own ? AbortSignal.any([own, this.inFlight.signal]) : this.inFlight.signal;
    try {
      signal.throwIfAborted();
      const token = this.cookie(OWN_XSRF_COOKIE);
      const result = await work(signal).catch((error: unknown) => {
        // The refusal of a wrong token brings the right one.
        if (!hasCode(error, 'FORBIDDEN') || this.cookie(OWN_XSRF_COOKIE) === token) throw error;
        return work(signal);
      });
      signal.throwIfAborted();
      return result;
    } catch (error) {
      signal.throwIfAborted();
      throw error instanceof EntityError ? error : networkError(error);
    }
  }

  /** What `load` gives, unless `reset` comes first: work that was asked for as one user must not go out as the next. */
  async unlessReset<T>(load: () => Promise<T>): Promise<T> {
    const { signal } = this.inFlight;
    const result = await load();
    signal.throwIfAborted();
    return result;
  }

  /** A successful response from a path below the server's address, with its body still to be read. */
  request(path: string, request: HttpRequest = {}): Promise<Response> {
    return this.read(path, request, (response) => Promise.resolve(response));
  }

  json<T>(path: string, request: HttpRequest = {}): Promise<T> {
    return this.read(path, request, (response) => response.json() as Promise<T>);
  }

  /** Like `request`, where a connection that breaks while `readBody` runs is a `NETWORK` error too. */
  read<T>(path: string, request: HttpRequest, readBody: (response: Response) => Promise<T>): Promise<T> {
    const { json, onProgress, body = json === undefined ? null : JSON.stringify(json) } = request;
    return this.guard(request.signal, async (signal) => {
      const init = {
        method: request.method ?? (body === null ? 'GET' : 'POST'),
        headers: {
          ...(json !== undefined && { 'Content-Type': 'application/json' }),
          ...(await this.headers()),
          ...request.headers,
        },
        credentials: this.credentials,
        body,
        signal,
      };
      const response = await (onProgress && typeof XMLHttpRequest !== 'undefined'
        ? sendWithProgress(this.url + path, init, onProgress)
        : fetch(this.url + path, init));
      if (!response.ok) throw errorOfBody(await response.text(), response.status);
      onProgress?.(1);
      return readBody(response);
    });
  }

  /** Ends the requests in flight. */
  reset(): void {
    this.inFlight.abort();
    this.inFlight = new AbortController();
  }

  private cookie(name: string): string | undefined {
    if (!this.usesCookie || typeof document === 'undefined') return undefined;
    const value = new RegExp(`(?:^|; )${name}=([^;]+)`).exec(document.cookie)?.[1];
    try {
      return value && decodeURIComponent(value);
    } catch {
      return value;
    }
  }
}
