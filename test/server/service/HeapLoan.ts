import { overLimit } from '../errors.js';

const MIB = 1024 * 1024;
/** The rest is for the server itself, for small requests and for the garbage collector. */
const LENT_SHARE = 0.8;
/** A request that needs no more is never turned away for the sake of others. */
const SMALL = 4 * MIB;

/** The part of the heap that one request is thought to need. All servers of a process lend from the same heap. */
export class HeapLoan {
  private static room = Infinity;
  private static lent = 0;
  private static readonly large = new Set<HeapLoan>();
  private bytes = 0;
  /** A request that was refused gives its loan back only when its statement has ended. */
  private isEnding = false;

  static setHeapSize(bytes: number): void {
    HeapLoan.room = bytes * LENT_SHARE;
  }

  get isLarge(): boolean {
    return this.bytes > SMALL;
  }

  /** Throws where the heap has no room for so much. */
  resize(bytes: number): void {
    const { room, lent } = HeapLoan;
    if (bytes > room) {
      throw overLimit(
        `This needs more than the ${Math.floor(room / MIB)} MB of memory that the server has for requests. Split it into parts, or start the server with a larger --max-old-space-size.`,
      );
    }
    const lacksRoom = (others: number) => bytes > Math.max(this.bytes, SMALL) && others + bytes > room;
    const others = lent - this.bytes;
    this.isEnding = lacksRoom(others) && lacksRoom(others - this.leftToIt);
    if (this.isEnding)
      throw overLimit('The server is busy with other large requests. Try again, or ask for less at once.');
    HeapLoan.lent = others + bytes;
    this.bytes = bytes;
    HeapLoan.large[this.isLarge ? 'add' : 'delete'](this);
  }

  add(bytes: number): void {
    this.resize(this.bytes + bytes);
  }

  /** Of requests that grow side by side, the last one left may count on the room of the rest. Else all could be refused. */
  private get leftToIt(): number {
    const rivals = [...HeapLoan.large].filter((loan) => loan !== this);
    return rivals.every(({ isEnding }) => isEnding) ? rivals.reduce((sum, { bytes }) => sum + bytes, 0) : 0;
  }
}
