import { AsyncLocalStorage } from 'node:async_hooks';
import { probe } from '../probe.js';

/** One statement, as the server hands it to the database's driver. */
export interface SqlStatement {
  text: string;
  parameters: unknown[];
  inTransaction: boolean;
}

const HEADER = 'X-Recording-Id';

const open = new Map<string, Recording>();
const storage = new AsyncLocalStorage<Recording | undefined>();

const listener: typeof probe.active = {
  statement(text, parameters, inTransaction) {
    storage.getStore()?.hear({ text, parameters: [...parameters], inTransaction });
  },
  request(request, handle) {
    const recording = open.get(request.headers.get(HEADER) ?? '');
    return recording ? storage.run(recording, handle) : handle();
  },
};

/** Hears the statements that one block causes, and no others, so that tests can record side by side. */
export class Recording {
  private readonly id = crypto.randomUUID();
  private readonly outer = storage.getStore();
  /** An HTTP request that carries these joins the recording. */
  readonly headers = { [HEADER]: this.id };

  constructor(private readonly onStatement: (statement: SqlStatement) => void) {}

  /** Runs the kit's own queries unheard. */
  static aside<T>(work: () => T): T {
    return open.size > 0 ? storage.run(undefined, work) : work();
  }

  hear(statement: SqlStatement): void {
    if (open.has(this.id)) this.onStatement(statement);
    this.outer?.hear(statement);
  }

  async during(block: () => unknown): Promise<void> {
    open.set(this.id, this);
    probe.active = listener;
    try {
      // Awaited inside, since a lazy thenable starts its work only then.
      await storage.run(this, async () => await block());
    } finally {
      open.delete(this.id);
      if (open.size === 0) {
        probe.active = undefined;
        // While it is on, it slows every promise in the process.
        storage.disable();
      }
    }
  }
}
