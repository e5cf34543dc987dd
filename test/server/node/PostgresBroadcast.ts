import type { Client, Pool } from 'pg';
import type { Id } from '../../../src/model/Backend.js';
import type { Broadcast, ChangeEvent, HubListener } from '../live/ChangeHub.js';

const CHANNEL = 'entity_admin';
/** NOTIFY takes 8,000 bytes. This leaves room for the entity's name and one more key. */
const PAYLOAD_BYTES = 6000;
const GATHER_MS = 10;
const RETRY_MS = 500;

function payloadsOf(origin: string, entity: string, ids: Iterable<Id>): string[] {
  const batches: Id[][] = [];
  let size = Infinity;
  for (const id of ids) {
    if (size > PAYLOAD_BYTES) {
      batches.push([]);
      size = 0;
    }
    batches.at(-1)?.push(id);
    size += Buffer.byteLength(JSON.stringify(id)) + 1;
  }
  return batches.map((batch) => JSON.stringify({ origin, entity, ids: batch }));
}

/**
 * LISTEN and NOTIFY. Events are sent after the commit, and several at once, because a transaction that notifies
 * holds a lock that makes all other such commits wait.
 */
export class PostgresBroadcast implements Broadcast {
  private readonly origin = crypto.randomUUID();
  private pending = new Map<string, Set<Id>>();
  private sending: Promise<void> | undefined;
  private listening: Promise<Client> | undefined;
  private retry: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly pool: Pool,
    private readonly makeClient: () => Client,
    private readonly onError: (error: unknown) => void,
  ) {}

  send({ entity, ids }: ChangeEvent): void {
    const known = this.pending.get(entity) ?? new Set();
    for (const id of ids) known.add(id);
    this.pending.set(entity, known);
    this.sending ??= this.flush();
  }

  async listen(listener: HubListener): Promise<void> {
    await (this.listening ??= this.connect(listener));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.retry);
    await this.sending;
    await this.listening?.then((client) => client.end()).catch(() => undefined);
  }

  private async flush(): Promise<void> {
    while (this.pending.size > 0) {
      await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
      const payloads = [...this.pending].flatMap(([entity, ids]) => payloadsOf(this.origin, entity, ids));
      this.pending = new Map();
      await this.pool
        .query('select pg_notify($1, payload) from unnest($2::text[]) as payload', [CHANNEL, payloads])
        .catch(this.onError);
    }
    this.sending = undefined;
  }

  private async connect(listener: HubListener): Promise<Client> {
    const client = this.makeClient();
    // A lost connection also ends the client, which is handled below.
    client.on('error', () => undefined);
    client.on('notification', ({ payload }) => {
      try {
        const event = JSON.parse(payload ?? '') as ChangeEvent & { origin: string };
        if (event.origin !== this.origin) listener(event);
      } catch (error) {
        this.onError(error);
      }
    });
    try {
      await client.connect();
      await client.query(`listen ${CHANNEL}`);
    } catch (error) {
      this.listening = undefined;
      client.end().catch(() => undefined);
      throw error;
    }
    client.once('end', () => {
      this.listening = undefined;
      this.reconnect(listener);
    });
    return client;
  }

  private reconnect(listener: HubListener): void {
    if (this.isClosed) return;
    this.retry = setTimeout(() => {
      this.listen(listener).then(
        () => listener('gap'),
        () => this.reconnect(listener),
      );
    }, RETRY_MS);
  }
}
