import type { Broadcast, HubListener } from '../db/Broadcast.js';
import { RecentChanges } from './RecentChanges.js';

export class ChangeHub {
  readonly recent = new RecentChanges();
  private hasListened = false;
  private readonly listeners = new Set<HubListener>();
  private readonly broadcasts: Broadcast[] = [];

  share(broadcast: Broadcast): void {
    this.broadcasts.push(broadcast);
  }

  readonly emit: HubListener = (event) => {
    if (typeof event === 'string') this.recent.forget();
    else this.recent.add(event.entity, event.ids);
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
    // Other processes are heard only from the first subscription on.
    if (!this.hasListened && this.broadcasts.length > 0) this.recent.forget();
    this.hasListened = true;
    return stop;
  }

  close(): void {
    this.emit('closed');
  }
}
