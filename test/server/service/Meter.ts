import { EntityError } from '../../../src/query/EntityError.js';
import { overLimit } from '../errors.js';
import type { Limits } from '../limits.js';

const COST_OF_STEP = 2000;
const COST_OF_WRITTEN_ROW = 10;
const BUSY_MS = 20;

/** Keeps one request's work within its limits, and stops its reads when its client has gone. */
export class Meter {
  private spent = 0;
  private passwords = 0;
  private restedAt = performance.now();

  constructor(
    private readonly limits: Limits,
    readonly isCancelled: () => boolean = () => false,
  ) {}

  spend(cost: number): void {
    this.spent += cost;
    if (this.spent > this.limits.queryCost) {
      throw overLimit(
        `A query may cost at most ${this.limits.queryCost}. Ask for fewer rows, fields or relations.`,
      );
    }
  }

  beforeWrite(rows: number): void {
    this.spend(COST_OF_STEP + rows * COST_OF_WRITTEN_ROW);
  }

  /** A hash is slow on purpose, and is made while a transaction holds its locks. */
  beforeHashing(count: number): void {
    const most = this.limits.passwords;
    if ((this.passwords += count) > most) throw overLimit(`One request may set at most ${most} passwords.`);
  }

  async beforeRead(): Promise<void> {
    this.spend(COST_OF_STEP);
    // SQLite answers without ever leaving the event loop free to serve others, or to notice a disconnect.
    if (performance.now() - this.restedAt > BUSY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.restedAt = performance.now();
    }
    if (this.isCancelled()) throw new EntityError('NETWORK', 'The client has disconnected.');
  }
}
