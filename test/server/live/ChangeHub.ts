import type { Id } from '../../../src/model/Backend.js';

/** Rows of one entity that a committed transaction wrote or deleted. It carries no data, so it needs no ACL. */
export interface ChangeEvent {
  entity: string;
  ids: readonly Id[];
}

/** `gap` says that events may have been missed, and `closed` that no more will come. */
export type HubListener = (event: ChangeEvent | 'gap' | 'closed') => void;

/** Carries events between the processes that share a database. */
export interface Broadcast {
  send(event: ChangeEvent): void;
  /** Resolves once other processes' events reach the listener. */
  listen(listener: HubListener): Promise<void>;
  close(): Promise<void>;
}

export class ChangeHub {
  private readonly listeners = new Set<HubListener>();
  private readonly broadcasts: Broadcast[] = [];

  share(broadcast: Broadcast): void {
    this.broadcasts.push(broadcast);
  }

  readonly emit: HubListener = (event) => {
    for (const listener of this.listeners) listener(event);
  };

  /** Resolves, once events from everywhere arrive, to a function that stops them. */
  async subscribe(listener: HubListener): Promise<() => void> {
    const stop = () => void this.listeners.delete(listener);
    this.listeners.add(listener);
    try {
      await Promise.all(this.broadcasts.map((broadcast) => broadcast.listen(this.emit)));
    } catch (error) {
      stop();
      throw error;
    }
    return stop;
  }

  close(): void {
    this.emit('closed');
  }
}
