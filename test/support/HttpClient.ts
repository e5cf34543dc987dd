/* oxlint-disable typescript/no-explicit-any -- a test asserts on the shape of an answer, so it needs no type */
export interface GraphqlAnswer {
  status: number;
  data?: any;
  errors?: { message: string; extensions?: any }[];
}

export interface RestAnswer {
  status: number;
  headers: Headers;
  /** Parsed where it is JSON, else the text. */
  body: any;
}

/** One caller of a test server. It keeps cookies and repeats the XSRF token, as the admin in a browser does. */
export class HttpClient {
  readonly cookies = new Map<string, string>();
  /** The bearer token, for a client that has one. */
  token: string | undefined;

  constructor(readonly url: string) {}

  /** What identifies this caller, also for a WebSocket. */
  get headers(): Record<string, string> {
    const xsrf = this.cookies.get('XSRF-TOKEN');
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    return {
      ...(cookie && { Cookie: cookie }),
      ...(xsrf && { 'X-XSRF-TOKEN': xsrf }),
      ...(this.token && { Authorization: `Bearer ${this.token}` }),
    };
  }

  /** `fetch` as this caller. A header in `init` wins over the client's own. */
  readonly fetch = async (path: string | URL, init: RequestInit = {}): Promise<Response> => {
    const headers = new Headers(this.headers);
    new Headers(init.headers).forEach((value, name) => headers.set(name, value));
    const response = await fetch(new URL(path, this.url), { ...init, headers });
    for (const line of response.headers.getSetCookie()) {
      const [, name = '', value] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return response;
  };

  /** Sends `body` as JSON. */
  async rest(method: string, path: string, body?: unknown): Promise<RestAnswer> {
    const json = { headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
    const response = await this.fetch(path, { method, ...(body !== undefined && json) });
    const { status, headers } = response;
    const text = await response.text();
    return {
      status,
      headers,
      body: text && headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : text,
    };
  }

  /** The whole answer, errors included. */
  async graphql(query: string, variables?: object): Promise<GraphqlAnswer> {
    const { status, body } = await this.rest('POST', '/api/graphql', { query, variables });
    return { status, ...body };
  }

  /** The `data` of an operation that has to succeed. */
  async data(query: string, variables?: object): Promise<any> {
    const { status, data, errors } = await this.graphql(query, variables);
    if (errors || status !== 200) throw new Error(`GraphQL failed (${status}): ${JSON.stringify(errors)}`);
    return data;
  }

  /** The `extensions.code` of an operation's first error, or undefined where it succeeds. */
  async errorCode(query: string, variables?: object): Promise<string | undefined> {
    const [error] = (await this.graphql(query, variables)).errors ?? [];
    return error && (error.extensions?.code ?? error.message);
  }

  async signIn(username: string, password: string): Promise<this> {
    const { status } = await this.rest('POST', '/api/authorization/login', { username, password });
    if (status !== 200) throw new Error(`${username} could not sign in: HTTP ${status}.`);
    return this;
  }

  async requestToken(username: string, password: string): Promise<this> {
    const body = new URLSearchParams({ grant_type: 'password', username, password });
    const response = await this.fetch('/api/authorization/connect/token', { method: 'POST', body });
    if (!response.ok) throw new Error(`${username} got no token: HTTP ${response.status}.`);
    this.token = ((await response.json()) as { access_token: string }).access_token;
    return this;
  }
}
