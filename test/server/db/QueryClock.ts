import type { EntityError } from '../../../src/query/EntityError.js';
import { disconnected, overLimit } from '../errors.js';

/**
 * Counts the time that a request spends in the database. It runs while any of the request's statements does, and
 * stands still while they wait for a connection.
 */
export class QueryClock {
  private spentMs = 0;
  private startedAt = 0;
  private running = 0;

  constructor(
    private readonly seconds: number,
    readonly isCancelled: () => boolean = () => false,
    /** Whether each statement has the whole time, as those of an import do. */
    private readonly isPerStatement = false,
  ) {}

  /** The error for a request whose time is up. */
  get overrun(): EntityError | undefined {
    const ms = this.spentMs + (this.running > 0 ? performance.now() - this.startedAt : 0);
    if (ms <= this.seconds * 1000) return undefined;
    return overLimit(
      `A request may spend at most ${this.seconds} seconds in the database. Narrow its filter or its sort.`,
    );
  }

  /** The error for a request whose client has gone. */
  get cancellation(): EntityError | undefined {
    return this.isCancelled() ? disconnected() : undefined;
  }

  /** Throws where no time is left. Otherwise `stop` has to follow. */
  start(): void {
    const { overrun } = this;
    if (overrun) throw overrun;
    if (this.running++ === 0) this.startedAt = performance.now();
  }

  stop(): void {
    if (--this.running === 0 && !this.isPerStatement) this.spentMs += performance.now() - this.startedAt;
  }
}
