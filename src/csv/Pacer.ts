const SLICE_MS = 12;

/** A timer would do, but browsers slow timers to one a second in a background tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Cuts long work into slices, between which a page paints, a server answers others, and a signal can stop it. */
export class Pacer {
  private sliceStart = performance.now();

  constructor(readonly signal?: AbortSignal) {}

  async pause(): Promise<void> {
    if (performance.now() - this.sliceStart > SLICE_MS) {
      await nextTask();
      this.sliceStart = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  async each<Item>(items: Iterable<Item>, visit: (item: Item, index: number) => void): Promise<void> {
    let index = 0;
    for (const item of items) {
      if (index % 128 === 0) await this.pause();
      visit(item, index++);
    }
  }

  async map<Item, Result>(
    items: Iterable<Item>,
    convert: (item: Item, index: number) => Result,
  ): Promise<Result[]> {
    const results: Result[] = [];
    await this.each(items, (item, index) => results.push(convert(item, index)));
    return results;
  }
}
