import type { GraphQLResolveInfo } from 'graphql';
import type { CrudService } from '../../src/model/CrudService.js';
import type { ModelClass } from '../../src/model/Model.js';
import type { UserModel } from '../../src/model/UserModel.js';
import type { ModelHooks } from './hooks.js';
import type { Limits } from './limits.js';
import type { Migration } from './Migration.js';

/** What custom resolvers and routes are given. */
export interface RequestContext<U = UserModel> {
  /** The CRUD service under the caller's ACLs. */
  service: CrudService;
  /** Undefined for a visitor. */
  user: U | undefined;
  /** Aborts when the client disconnects. */
  signal: AbortSignal;
}

/** Written as a method, so that a resolver can name its own parent and argument types. */
export type Resolver<U = UserModel> = {
  resolve(parent: unknown, args: object, context: RequestContext<U>, info: GraphQLResolveInfo): unknown;
}['resolve'];

export interface SchemaExtension<U = UserModel> {
  /** SDL, such as `extend type Query { … }`. */
  typeDefs?: string;
  /** By type and field. Naming a generated field replaces its resolver. */
  resolvers?: Record<string, Record<string, Resolver<U>>>;
}

export interface Route<U = UserModel> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** It may have parameters, as in `/api/report/:year`. */
  path: string;
  /** Whether visitors get 401. */
  signedIn?: boolean;
  /** Gives a `Response`, or a value to send as JSON. */
  handle(context: RequestContext<U> & { request: Request; params: Record<string, string> }): unknown;
}

export interface SignInOptions {
  /** How long a session or token lasts. Default: 12 hours. */
  sessionSeconds: number;
  /** How long a session with `rememberMe` lasts. Default: 30 days. */
  rememberSeconds: number;
  /** Wrong passwords for one email address before it has to wait. Default: 10. */
  failures: number;
  /** How long failures are counted, and so the longest wait. Default: 15 minutes. */
  failureSeconds: number;
  /** For passwords that users set. Default: 8. */
  passwordLength: number;
}

export interface ServerOptions<U = UserModel> {
  models: readonly ModelClass[];
  /** `:memory:`, the path of a SQLite file, or a `postgres://` URL. */
  database: string;
  /** Further databases, by the name that entities give as `database`. */
  databases?: Readonly<Record<string, string>>;
  /** The most connections that this process opens to each PostgreSQL database for its queries. Default: 10. */
  poolSize?: number;
  /** The app's own changes to stored data. Each runs once, in this order, before the models are compared with the tables. */
  migrations?: readonly Migration[];
  /** What `hooks(Model, { … })` returns. Several for one model run in this order. */
  hooks?: readonly ModelHooks[];
  /** A group that is not listed has backend access. */
  groups?: readonly { name: string; hasBackendAccess?: boolean }[];
  /**
   * By entity name: a condition that is ANDed onto every rule of that entity. For a visitor the user is undefined.
   * Once there is one, start-up warns of entities that have none. Give `() => true` to those that everyone shares.
   */
  filters?: Readonly<Record<string, (user: U) => object | boolean>>;
  /**
   * The attributes of users that rules read and that users are meant to change for themselves, such as
   * `'Employee.region'`. Start-up warns of any other.
   */
  selfEditable?: readonly string[];
  /** The group whose members see the Permissions page. */
  permissionsGroup?: string;
  schema?: SchemaExtension<U>;
  routes?: readonly Route<U>[];
  limits?: Partial<Limits>;
  signIn?: Partial<SignInOptions>;
  /** Changes are recorded unless this is `false`. `{ reads: true }` records reads too. */
  audit?: boolean | { reads?: boolean };
  /** A built app to serve, with its index.html for any address that is not a file. */
  staticDir?: string;
  /** The origins, besides its own, whose pages may show the app of `staticDir` in a frame. Default: none. */
  frameAncestors?: readonly string[];
  /** Hears of faults whose details are kept from clients. Default: `console.error`. */
  onError?: (error: unknown) => void;
}

/** The options as the server's own code handles them, without the app's user type. */
export type AnyServerOptions = ServerOptions<unknown>;
