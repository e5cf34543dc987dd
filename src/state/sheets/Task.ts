import { Cell } from '../Cell.js';

interface Running<Name> {
  name: Name;
  /** Undefined until the work reports some. */
  progress?: number;
}

interface TaskControl {
  signal: AbortSignal;
  onProgress: (progress: number) => void;
}

/** One piece of long work at a time, which can be watched and stopped. Starting another stops the one before. */
export class Task<Name extends string> {
  private readonly current = new Cell<Running<Name> | undefined>(undefined);
  private readonly failure = new Cell<unknown>(undefined);
  private controller: AbortController | undefined;

  get running(): Running<Name> | undefined {
    return this.current.get();
  }

  /** Why the latest work failed. */
  get error(): unknown {
    return this.failure.get();
  }

  /** Gives undefined where the work failed or was stopped. */
  async run<Result>(
    name: Name,
    work: (control: TaskControl) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.controller?.abort();
    const { signal } = (this.controller = new AbortController());
    this.failure.set(undefined);
    this.current.set({ name });
    const onProgress = (progress: number) => !signal.aborted && this.current.set({ name, progress });
    try {
      const result = await work({ signal, onProgress });
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (!signal.aborted) this.failure.set(error);
      return undefined;
    } finally {
      if (!signal.aborted) this.current.set(undefined);
    }
  }

  stop(): void {
    this.controller?.abort();
    this.current.set(undefined);
    this.failure.set(undefined);
  }
}
