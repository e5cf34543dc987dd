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
