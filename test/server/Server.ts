import type { CrudService } from '../../src/model/CrudService.js';

export interface ExecuteOptions {
  /** A user's row or model. Without one, the query runs as a visitor. */
  user?: object | null;
  variables?: Readonly<Record<string, unknown>>;
  operationName?: string;
}

/** A running reference server. Its methods work when they are taken off it. */
export interface Server {
  /** The CRUD service without ACLs or limits. Validation stays. */
  system: CrudService;
  /** The CRUD service under the ACLs of a user's row, or of a visitor. */
  as: (user: object | null | undefined) => CrudService;
  /** Runs a query or mutation in this process and gives its data. It throws on an error, and an `AggregateError` on several. */
  execute: <Data = Record<string, unknown>>(query: string, options?: ExecuteOptions) => Promise<Data>;
  /** The standard fetch handler, for mounting in another app. Subscriptions need `listen`. */
  fetch: (request: Request) => Promise<Response>;
  /** Listens on loopback unless `host` is given. Port 0, the default, takes a free one. `url` is the origin. */
  listen: (options?: { port?: number; host?: string }) => Promise<{ url: string }>;
  /** Stops listening, lets requests finish, and closes the databases. */
  close: () => Promise<void>;
}
