import type { Core } from '../Core.js';
import { signInNeeded } from '../errors.js';
import { requestContext } from '../graphql/Context.js';
import { json, type Api } from './Api.js';
import { authenticate } from './authenticate.js';
import { limitAnyBody, standardRequest } from './body.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

export function addCustomRoutes(api: Api, core: Core): void {
  for (const [index, route] of (core.options.routes ?? []).entries()) {
    if (
      !METHODS.includes(route.method) ||
      !route.path?.startsWith('/') ||
      typeof route.handle !== 'function'
    ) {
      throw new TypeError(
        `routes[${index}] needs a method (${METHODS.join(', ')}), a path that starts with "/", and a handle function.`,
      );
    }
    // A mistyped `signedIn` would leave the route open.
    const stray = Object.keys(route).find((key) => !['method', 'path', 'signedIn', 'handle'].includes(key));
    if (stray) throw new TypeError(`routes[${index}] has the unknown key "${stray}".`);

    api.on(route.method, route.path, limitAnyBody(core.limits), authenticate(core), async (c) => {
      const scope = c.get('scope');
      if (route.signedIn && !scope.caller.user) throw signInNeeded();
      const result = await route.handle({
        ...requestContext(scope, () => c.req.raw.signal),
        request: standardRequest(c),
        params: c.req.param(),
      });
      if (result instanceof Response) return result;
      return result === undefined ? c.body(null, 204) : json(c, result);
    });
  }
}
