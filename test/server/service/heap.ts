import { overLimit } from '../errors.js';

/** A byte of data takes up to this much of the heap, as a row, as JSON and on its way between the two. */
const BYTES_PER_BYTE = 5;
/** A request of this size is never turned away for the sake of others. */
const SMALL = 1024 * 1024;

let capacity = Infinity;
let taken = 0;

/** The data that all requests hold at once. It is counted for the process, as all its servers share one heap. */
export const heap = {
  setSize(bytes: number): void {
    capacity = bytes / BYTES_PER_BYTE;
  },

  /** Adds to the bytes that a request has `already`. A request that is alone is bound by its own limits only. */
  take(bytes: number, already: number): void {
    if (taken + bytes > capacity && already + bytes > SMALL && taken > already + SMALL)
      throw overLimit('The server is busy with other large requests. Try again, or ask for less at once.');
    taken += bytes;
  },

  giveBack(bytes: number): void {
    taken -= bytes;
  },
};
