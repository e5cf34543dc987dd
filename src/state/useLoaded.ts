import { useCallback, useEffect, useState } from 'react';

interface Loaded<T> {
  /** The latest result. It stays while `reload` runs, and goes when `load` changes. */
  value?: T;
  error?: unknown;
  reload: () => void;
}

/** Runs `load`, which has to be memoised, and again when it changes. Only the latest run counts. */
export function useLoaded<T>(load: (signal: AbortSignal) => Promise<T>, reloadKey?: unknown): Loaded<T> {
  const [outcome, setOutcome] = useState<{ load: unknown; value?: T; error?: unknown }>();
  const [runs, setRuns] = useState(0);
  useEffect(() => {
    const run = new AbortController();
    load(run.signal).then(
      (value) => run.signal.aborted || setOutcome({ load, value }),
      (error: unknown) =>
        run.signal.aborted || setOutcome((last) => ({ ...(last?.load === load && last), load, error })),
    );
    return () => run.abort();
  }, [load, runs, reloadKey]);
  const reload = useCallback(() => setRuns((count) => count + 1), []);
  return outcome?.load === load ? { value: outcome.value, error: outcome.error, reload } : { reload };
}
