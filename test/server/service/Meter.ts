import type { EntityError } from '../../../src/query/EntityError.js';
import { QueryClock } from '../db/QueryClock.js';
import { disconnected, overLimit } from '../errors.js';
import type { Limits } from '../limits.js';
import { HeapLoan } from './HeapLoan.js';
import { weigh } from './weigh.js';

const COST_OF_STEP = 2000;
const COST_OF_WRITTEN_ROW = 10;
/** A byte of data takes about this much of the heap, as a row, as JSON and on its way between the two. */
const HEAP_PER_BYTE = 4;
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
  /** The same data often passes all three stages, so each is counted by itself. */
  private counted = { received: 0, held: 0, sent: 0 };
  private loan: HeapLoan | undefined;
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
    const { received, held, sent } = this.counted;
    return Math.max(received, held, sent);
  }

  get isLarge(): boolean {
    return this.loan?.isLarge ?? false;
  }

  get isFull(): boolean {
    return this.bytes > this.limits.dataBytes;
  }

  /** Counts the arguments of the request. */
  receive(bytes: number): void {
    this.counted.received += bytes;
    this.checkBytes();
  }

  /** Counts data that the request reads or writes. */
  hold(bytes: number): void {
    this.counted.held += bytes;
    this.checkBytes();
  }

  /** Counts a value that is about to be written to some rows. */
  holdValue(value: unknown, copies = 1): void {
    this.hold(weigh(value, this.limits.dataBytes) * copies);
  }

  /** Counts data of the answer, in which a row that was read once may appear many times. */
  send(bytes: number): void {
    this.counted.sent += bytes;
    this.checkBytes();
  }

  /** From now on, the bytes also count against the heap that all requests share. `release` has to follow. */
  borrow(): void {
    this.loan = new HeapLoan();
  }

  /** Says that the data is no longer held. */
  release(): void {
    this.loan?.resize(0);
    this.loan = undefined;
    this.counted = { received: 0, held: 0, sent: 0 };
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
    if (this.isCancelled()) throw disconnected();
  }

  private checkBytes(): void {
    if (this.isFull) throw tooMuchData(this.limits);
    this.loan?.resize(this.bytes * HEAP_PER_BYTE);
  }
}
