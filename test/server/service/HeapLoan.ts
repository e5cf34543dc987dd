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
  private bytes = 0;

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
    if (bytes > Math.max(this.bytes, SMALL) && lent - this.bytes + bytes > room)
      throw overLimit('The server is busy with other large requests. Try again, or ask for less at once.');
    HeapLoan.lent += bytes - this.bytes;
    this.bytes = bytes;
  }

  add(bytes: number): void {
    this.resize(this.bytes + bytes);
  }
}
