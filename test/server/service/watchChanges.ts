import type { Id } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Core } from '../Core.js';
import type { Meter } from './Meter.js';
import { outlastOutage } from './outlastOutage.js';
import type { Scope } from './Scope.js';

const MOST_AT_ONCE = 1000;

/**
 * Gives what `answer` makes of the ids of an entity's committed changes. Changes that come while the consumer is
 * busy are gathered, so a slow one costs a set of ids and not a queue of events. `open` runs once changes are heard,
 * and gives the first events.
 */
export async function watchChanges<T>(
  core: Core,
  entity: EntityInfo,
  renew: () => Promise<Scope>,
  answer: (scope: Scope, ids: Id[], isGap: boolean) => Promise<T[]>,
  open?: () => Promise<T[]>,
): Promise<AsyncIterableIterator<T>> {
  const pending = new Set<Id>();
  const state = { isGap: false, isOver: false };
  let ready: T[] = [];
  /** Counts what is `ready`. */
  let meter: Meter | undefined;
  let wake: (() => void) | undefined;

  const unsubscribe = await core.changes.subscribe((event) => {
    if (event === 'closed') state.isOver = true;
    else if (event === 'gap') state.isGap = true;
    else if (event.entity === entity.name) for (const id of event.ids) pending.add(id);
    else return;
    wake?.();
  });

  function finish(): IteratorResult<T> {
    state.isOver = true;
    unsubscribe();
    meter?.release();
    wake?.();
    return { done: true, value: undefined };
  }

  function takeIds(): Id[] {
    const ids: Id[] = [];
    for (const id of pending) {
      pending.delete(id);
      if (ids.push(id) >= Math.min(MOST_AT_ONCE, core.limits.rows)) break;
    }
    return ids;
  }

  function fail(error: unknown): never {
    finish();
    throw error;
  }

  if (open) ready = await open().catch(fail);

  // Not a generator, whose `return` would have to wait for the next change.
  const iterator: AsyncIterableIterator<T> = {
    async next() {
      while (ready.length === 0 && !state.isOver) {
        meter?.release();
        if (pending.size === 0 && !state.isGap) {
          await new Promise<void>((resolve) => (wake = resolve));
          continue;
        }
        const { isGap } = state;
        state.isGap = false;
        const ids = takeIds();
        const attempt = async () => {
          const scope = await renew();
          meter?.release();
          meter = scope.circumstances.meter;
          meter?.borrow();
          return answer(scope, ids, isGap);
        };
        ready = await outlastOutage(core, attempt, () => state.isOver).catch(fail);
      }
      return state.isOver ? finish() : { done: false, value: ready.shift() as T };
    },
    return: () => Promise.resolve(finish()),
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
