import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { AnyModel } from '../../model/Model.js';
import { problem } from '../../model/problems.js';
import type { Binding } from '../../state/form/Binding.js';
import type { ReferenceSearch } from '../../state/form/ReferenceSearch.js';

/** `enter` takes the best match, and the others only a whole label. Only `leave` gives the text up where none fits. */
export type PickCause = 'enter' | 'save' | 'leave';

interface TextPickOptions {
  search: ReferenceSearch;
  binding: Binding | undefined;
  onPick: (row: AnyModel) => void;
  /** Called where the user has to choose after all. */
  onMiss: (text: string) => void;
}

/**
 * Turns a picker's text into a pick without the list, as the user may be faster than the search. A save waits for
 * the answer, and fails while text is left that found no row.
 */
export function useTextPick(options: TextPickOptions) {
  const { search, binding } = options;
  const latest = useRef(options);
  useLayoutEffect(() => void (latest.current = options));
  const [pending, setPending] = useState<string>();
  const queue = useRef({ done: Promise.resolve(), isDropped: false });
  useEffect(() => {
    queue.current = { done: Promise.resolve(), isDropped: false };
    return () => void (queue.current.isDropped = true);
  }, [binding, search]);

  const missed = binding?.unreadable?.params?.text;
  const dropMissed = () => binding?.unreadable && binding.set(binding.value);
  return {
    /** The text that is being looked up. */
    pending,
    /** The text that found no row. */
    missed: missed === undefined ? undefined : String(missed),
    dropMissed,
    dropPending(): void {
      queue.current.isDropped = true;
      queue.current = { done: Promise.resolve(), isDropped: false };
      setPending(undefined);
    },
    /** Runs a step once the texts that were given so far are settled. */
    afterwards: (step: () => void) => void queue.current.done.then(step),
    pick(text: string, cause: PickCause): void {
      const run = queue.current;
      dropMissed();
      setPending(text);
      // A search that fails counts as a miss, and the list then shows why.
      const found = search.rowFor(text, cause !== 'enter').catch(() => undefined);
      run.done = Promise.all([found, run.done]).then(([row]) => {
        if (run.isDropped) return;
        setPending(undefined);
        if (row) return latest.current.onPick(row);
        if (cause === 'leave') return;
        // On a plain object this would empty the property, and nothing saves that.
        if (binding?.member) binding.setUnreadable(problem('problem.unpicked', { text }));
        latest.current.onMiss(text);
      });
      binding?.holdSave(run.done.catch(() => undefined));
    },
  };
}
