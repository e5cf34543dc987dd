import type { HookWrites } from './HookWrites.js';

/** A promise that knows whether anyone has asked for its outcome. */
class Answer<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  isHeard = false;

  // oxlint-disable-next-line unicorn/no-thenable -- `await` calls it, which is the only sign of being awaited.
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isHeard = true;
    return super.then(onValue, onError);
  }

  /** Hears of the outcome without counting as a listener. */
  settled(onError: (error: unknown) => void): Promise<unknown> {
    return super.then(undefined, onError);
  }
}

/** One run of one hook or action. It watches the calls that the hook makes, so that none outlasts the transaction. */
export class HookCall {
  isOver = false;
  private hasReturned = false;
  private readonly pending = new Set<Promise<unknown>>();
  private readonly failures: { answer: Answer<unknown>; error: unknown; isLate: boolean }[] = [];

  constructor(
    /** The names of the hooks that have led to this one, and last its own. */
    readonly trail: readonly string[],
    /** Those of the mutation that calls it. Undefined after the commit. */
    readonly writes: HookWrites | undefined,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Makes one of the hook's calls to the service. Its failure never ends the process as an unhandled rejection. */
  watch<T>(call: () => Promise<T>): Promise<T> {
    if (this.isOver) return this.refuse();
    const answer = new Answer<T>((resolve, reject) => void call().then(resolve, reject));
    const settled: Promise<unknown> = answer
      .settled((error) => this.failures.push({ answer, error, isLate: this.hasReturned }))
      .then(() => this.pending.delete(settled));
    this.pending.add(settled);
    return answer;
  }

  /** Runs the hook, and then waits for the calls that it has not awaited. A failure among those is the hook's own. */
  async run<T>(hook: () => T | Promise<T>): Promise<T> {
    let result: T;
    try {
      result = await hook();
    } finally {
      this.hasReturned = true;
      while (this.pending.size > 0) {
        await Promise.all(this.pending);
        // Whatever waited for these calls may go on to make the next.
        await new Promise((resolve) => setTimeout(resolve));
      }
      this.isOver = true;
    }
    const missed = this.failures.find(({ answer, isLate }) => isLate || !answer.isHeard);
    if (missed) throw missed.error;
    return result;
  }

  private refuse(): Promise<never> {
    const error = new Error(
      `The database of ${this.trail.at(-1)} was used after the hook had ended. Await the call in the hook, or use server.system.`,
    );
    this.onError(error);
    const refusal = Promise.reject(error);
    refusal.catch(() => undefined);
    return refusal;
  }
}
