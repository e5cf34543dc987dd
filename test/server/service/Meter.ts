import { EntityError } from '../../../src/query/EntityError.js';
import { QueryClock } from '../db/QueryClock.js';
import { overLimit } from '../errors.js';
import type { Limits } from '../limits.js';
import { heap } from './heap.js';
import { weigh } from './weigh.js';

const COST_OF_STEP = 2000;
const COST_OF_WRITTEN_ROW = 10;
const BUSY_MS = 20;

export const tooMuchData = ({ dataBytes }: Limits): EntityError =>
  overLimit(
    `One request may read, write or answer with at most ${dataBytes} bytes of data. Ask for fewer rows or fields at once.`,
  );

/** Keeps one request's work within its limits, and stops its reads when its client has gone. */
export class Meter {
  /** The time that the request has spent in the database. */
  readonly clock: QueryClock;
  private spent = 0;
  private held = 0;
  private sent = 0;
  /** What it has taken of the heap. Undefined while nothing would give that back. */
  private taken: number | undefined;
  private passwords = 0;
  private restedAt = performance.now();

  constructor(
    private readonly limits: Limits,
    readonly isCancelled: () => boolean = () => false,
  ) {
    this.clock = new QueryClock(limits.querySeconds, isCancelled);
  }

  /** The bytes that the request has counted so far. */
  get bytes(): number {
    return Math.max(this.held, this.sent);
  }

  /** Counts data that the request reads or writes. */
  hold(bytes: number): void {
    this.held += bytes;
    this.checkBytes();
  }

  /** Counts a value that is about to be written to some rows. */
  holdValue(value: unknown, copies = 1): void {
    this.hold(weigh(value, this.limits.dataBytes) * copies);
  }

  /** Counts data of the answer, in which a row that was read once may appear many times. */
  send(bytes: number): void {
    this.sent += bytes;
    this.checkBytes();
  }

  /** Counts the bytes from now on against the heap that all requests share, until the function that it gives is called. */
  borrow(): () => void {
    const { held, sent, taken } = this;
    this.taken ??= 0;
    return () => {
      heap.giveBack((this.taken ?? 0) - (taken ?? 0));
      Object.assign(this, { held, sent, taken });
    };
  }

  /** Runs work whose data is let go when it ends. */
  async borrowing<T>(work: () => Promise<T>): Promise<T> {
    const giveBack = this.borrow();
    try {
      return await work();
    } finally {
      giveBack();
    }
  }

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

  private checkBytes(): void {
    const { bytes, limits, taken } = this;
    if (bytes > limits.dataBytes) throw tooMuchData(limits);
    if (taken === undefined) return;
    heap.take(bytes - taken, taken);
    this.taken = bytes;
  }
}
