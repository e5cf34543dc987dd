import { EntityError } from '../../../src/query/EntityError.js';
import { overLimit } from '../errors.js';

const COST_OF_READ = 2000;
const BUSY_MS = 20;

/** Keeps one request's reads within its cost limit, and stops them when its client has gone. */
export class Meter {
  private spent = 0;
  private restedAt = performance.now();

  constructor(
    private readonly limit: number,
    private readonly isCancelled: () => boolean = () => false,
  ) {}

  spend(cost: number): void {
    this.spent += cost;
    if (this.spent > this.limit) {
      throw overLimit(`A query may cost at most ${this.limit}. Ask for fewer rows, fields or relations.`);
    }
  }

  async beforeRead(): Promise<void> {
    this.spend(COST_OF_READ);
    // SQLite answers without ever leaving the event loop free to serve others, or to notice a disconnect.
    if (performance.now() - this.restedAt > BUSY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.restedAt = performance.now();
    }
    if (this.isCancelled()) throw new EntityError('NETWORK', 'The client has disconnected.');
  }
}
