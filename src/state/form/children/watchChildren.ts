import { compareShallow, reaction } from 'mobx';
import { watchRows } from '../../watchRows.js';
import type { FormContext } from '../Draft.js';
import type { Children } from './Children.js';

/**
 * Calls `refresh` after writes that may concern a stored parent's children, until the returned function is called.
 * `askedAt` gives when they were last asked for. A notice does not say whose child a new row is, so every one counts.
 */
export function watchChildren(
  context: FormContext,
  children: Children,
  refresh: () => void,
  askedAt: () => number,
): () => void {
  let unwatch: ((isHandingOver?: boolean) => void) | undefined;
  let isWatching = true;
  const stop = reaction(
    () => children.stored.map(({ id }) => id),
    (ids) => {
      unwatch?.(true);
      const onChange = () => isWatching && refresh();
      unwatch = watchRows(context, children.relation.target, ids, () => true, onChange, askedAt());
    },
    { fireImmediately: true, equals: compareShallow },
  );
  return () => {
    isWatching = false;
    stop();
    unwatch?.();
  };
}
