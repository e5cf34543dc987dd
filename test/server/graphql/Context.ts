import type { FieldNode } from 'graphql';
import type { RequestContext } from '../options.js';
import { crudService } from '../service/crudService.js';
import type { Scope } from '../service/Scope.js';

/** What the generated resolvers share during one operation. */
export class Context {
  /** Rows from the app's own resolvers that are waiting for the same field. */
  readonly waiting = new Map<
    FieldNode,
    { ids: Set<unknown>; loaded: Promise<Map<unknown, Record<string, unknown>>> }
  >();

  constructor(
    /** A subscription replaces it for each event. */
    public scope: Scope,
    readonly hooks: {
      signal?: () => AbortSignal;
      /** Looks the user up again. It rejects where their session has ended. */
      renew?: () => Promise<Scope>;
    } = {},
  ) {}
}

/** What the app's own resolvers and routes get. The signal is made only if they ask for it. */
export function requestContext(
  scope: Scope,
  signal: () => AbortSignal = () => new AbortController().signal,
): RequestContext<unknown> {
  return {
    service: crudService(scope),
    user: scope.caller.user,
    get signal() {
      return signal();
    },
  };
}
