import type { Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { ChangeNotice } from '../DataSource.js';
import { readValue } from '../readRow.js';
import { errorOf } from '../transport/errorOf.js';
import type { Http } from '../transport/Http.js';
import { LiveSocket } from './LiveSocket.js';

interface Watch {
  entity: EntityInfo;
  ids: readonly Id[];
  listener: (notice: ChangeNotice) => void;
  /** When the listener's rows were asked for, by `performance.now()`. */
  since: number;
}

/** One try at serving a watch. */
interface Attempt {
  /** How many tries in a row have failed before it. */
  failures: number;
  stop?: () => void;
  /** The wait for the server's confirmation, or for the next try. */
  timer?: ReturnType<typeof setTimeout>;
}

/** The first event confirms the subscription, and says for how long none of the entity's rows has been written. */
const QUERY = `subscription changes($entity: String!, $ids: [ID]) {
  _changes(entity: $entity, ids: $ids, confirm: true) { changed removed isGap quietMs }
}`;
/** For a server from before `confirm`. */
const PLAIN_QUERY = QUERY.replace(/, confirm: true| quietMs/g, '');

/** Without a confirmation by then, changes are taken to have been missed. */
const CONFIRM_MS = 3000;
const LONGEST_PAUSE_MS = 20_000;

const pauseAfter = (failures: number) =>
  Math.min(500 * 2 ** failures, LONGEST_PAUSE_MS) * (1 + Math.random() / 2);

const reportGap = ({ listener }: Watch) => listener({ changed: [], removed: [], isGap: true });

function noteSuccess(attempt: Attempt): void {
  clearTimeout(attempt.timer);
  // Not to 0: one that starts and fails again and again must not reload the screen each second.
  attempt.failures = Math.min(attempt.failures, 2);
}

/**
 * All of a data source's watches, on one socket. However a subscription ends, it is made again, and its listener
 * is told of the gap. No failure is reported, as the screens work without it.
 */
export class Watcher {
  private readonly attempts = new Map<Watch, Attempt>();
  private socket: LiveSocket | undefined;
  private query = QUERY;

  constructor(private readonly http: Http) {}

  add(watch: Watch, failures = 0): void {
    const attempt: Attempt = { failures };
    this.attempts.set(watch, attempt);
    const socket = (this.socket ??= this.connect());
    const { entity, ids, listener, since } = watch;
    const keys = (list: Id[]) => list.map((id) => readValue(entity.idField, id) as Id);
    const isCurrent = () => this.attempts.get(watch) === attempt;
    attempt.stop = socket.client.subscribe<{ _changes: ChangeNotice & { quietMs?: number | null } }>(
      { query: this.query, variables: { entity: entity.name, ids } },
      {
        next: ({ data, errors }) => {
          if (!isCurrent()) return;
          if (!data?._changes) return this.refuse(watch, errors);
          const { changed, removed, isGap, quietMs } = data._changes;
          if (typeof quietMs !== 'number')
            return listener({ changed: keys(changed), removed: keys(removed), ...(isGap && { isGap }) });
          noteSuccess(attempt);
          if (failures > 0 || performance.now() - quietMs > since) reportGap(watch);
        },
        error: (errors) => isCurrent() && this.refuse(watch, errors),
        complete: () => isCurrent() && this.retry(watch),
      },
    );
    if (socket.isOpen) this.awaitConfirmation(watch, attempt);
  }

  remove(watch: Watch): void {
    const attempt = this.attempts.get(watch);
    this.attempts.delete(watch);
    clearTimeout(attempt?.timer);
    attempt?.stop?.();
  }

  /** A socket keeps the user that it opened with, so a change of user needs a new one. */
  restart(): void {
    const watches = [...this.attempts.keys()];
    for (const watch of watches) this.remove(watch);
    this.socket?.close();
    this.socket = undefined;
    for (const watch of watches) this.add(watch);
  }

  /** Restarts where the sign-in is no longer the socket's, as after one in another tab. */
  async followSignIn(): Promise<void> {
    const current = JSON.stringify(await this.http.headers());
    if ((this.socket?.identity ?? current) !== current) this.restart();
  }

  private connect(): LiveSocket {
    return new LiveSocket(this.http, {
      open: () => {
        for (const [watch, attempt] of this.attempts)
          if (attempt.stop) this.awaitConfirmation(watch, attempt);
      },
      lost: () => this.dropSocket(),
    });
  }

  private dropSocket(): void {
    const { socket } = this;
    this.socket = undefined;
    for (const [watch, { stop }] of Array.from(this.attempts)) if (stop) this.retry(watch);
    socket?.close();
  }

  private awaitConfirmation(watch: Watch, attempt: Attempt): void {
    attempt.timer = setTimeout(() => {
      noteSuccess(attempt);
      reportGap(watch);
    }, CONFIRM_MS);
  }

  private refuse(watch: Watch, errors: unknown): void {
    const { code, message } = errorOf(errors, 200);
    if (/"(confirm|quietMs)"/.test(message)) this.query = PLAIN_QUERY;
    if (code !== 'UNAUTHENTICATED') return this.retry(watch);
    // The next socket asks for the headers again, and the listener's load finds out whether the user is still there.
    this.dropSocket();
    reportGap(watch);
  }

  private retry(watch: Watch): void {
    const attempt = this.attempts.get(watch);
    if (!attempt) return;
    this.remove(watch);
    const { failures } = attempt;
    const timer = setTimeout(() => this.add(watch, failures + 1), pauseAfter(failures));
    this.attempts.set(watch, { failures, timer });
  }
}
