import { useRef, useState } from 'react';

/** Runs work for a button, one piece at a time, and keeps what it threw. */
export function useTask(): { isBusy: boolean; error: unknown; run: (work: () => Promise<unknown>) => void } {
  const [state, setState] = useState<{ isBusy: boolean; error: unknown }>({
    isBusy: false,
    error: undefined,
  });
  const isRunning = useRef(false);
  const finish = (error?: unknown) => {
    isRunning.current = false;
    setState({ isBusy: false, error });
  };
  return {
    ...state,
    run(work) {
      if (isRunning.current) return;
      isRunning.current = true;
      setState({ isBusy: true, error: undefined });
      work().then(() => finish(), finish);
    },
  };
}
