import type { DataSource } from '../data/DataSource.js';
import { hasCode } from '../query/EntityError.js';

/** The same data source, which also tells when the backend says that nobody is signed in. */
export function watchForExpiry(source: DataSource, onExpired: () => void): DataSource {
  const report = (error: unknown) => {
    if (hasCode(error, 'UNAUTHENTICATED')) onExpired();
    throw error;
  };
  const watch = <T extends object>(target: T): T => {
    // Kept, so that each method and part has one identity, as hooks need.
    const wrappers = new WeakMap<object, unknown>();
    return new Proxy(Object.create(target) as T, {
      get(_, name) {
        const member: unknown = Reflect.get(target, name);
        const isPart = name === 'files' || name === 'permissions' || name === 'bulk';
        if (!member || !(isPart || typeof member === 'function')) return member;
        if (!wrappers.has(member)) {
          const call = (...parameters: unknown[]) => {
            const result: unknown = Reflect.apply(member as () => unknown, target, parameters);
            return result instanceof Promise ? result.catch(report) : result;
          };
          wrappers.set(member, isPart ? watch(member) : call);
        }
        return wrappers.get(member);
      },
    });
  };
  return watch(source);
}
