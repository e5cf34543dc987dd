import { hash } from 'node:crypto';
import type { Client, Pool } from 'pg';
import type { Id } from '../../../src/model/Backend.js';
import type { Broadcast, ChangeEvent, HubListener } from '../db/Broadcast.js';
import { applySettings } from './postgresSettings.js';

/** The channel of the schema `public`. Earlier versions of entity-admin use it for every schema, and name none. */
const COMMON_CHANNEL = 'entity_admin';
/** NOTIFY takes 8,000 bytes. This leaves room for the entity's name and one more key. */
const PAYLOAD_BYTES = 6000;
const GATHER_MS = 10;
const RETRY_MS = 500;
/** A connection that only listens would never find out that its other end is gone. */
const PING_MS = 20_000;

interface Sender {
  origin: string;
  schema?: string;
}

const NOTIFY = 'select pg_notify($1, payload) from unnest($2::text[]) as payload';
/** A process of an earlier version shows itself by its last statement. */
const NOTIFY_EARLIER_VERSIONS_TOO = `${NOTIFY} union all select pg_notify('${COMMON_CHANNEL}', payload) from unnest($2::text[]) as payload where exists (select 1 from pg_stat_activity where datname = current_database() and query = 'listen ${COMMON_CHANNEL}')`;

/** Ends a connection that leaves a statement unanswered from one ping to the next. */
function keepAlive(client: Client): void {
  let hasAnswered = true;
  const pinging = setInterval(() => {
    if (!hasAnswered) return void client.connection.stream.destroy();
    hasAnswered = false;
    client.query('select 1').then(
      () => (hasAnswered = true),
      () => undefined,
    );
  }, PING_MS);
  client.once('end', () => clearInterval(pinging));
}

function payloadsOf(sender: Sender, entity: string, ids: Iterable<Id>): string[] {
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
  return batches.map((batch) => JSON.stringify({ ...sender, entity, ids: batch }));
}

/**
 * LISTEN and NOTIFY. Events are sent after the commit, and several at once, because a transaction that notifies
 * holds a lock that makes all other such commits wait.
 */
export class PostgresBroadcast implements Broadcast {
  private readonly origin = crypto.randomUUID();
  private readonly channel: string;
  private pending = new Map<string, Set<Id>>();
  private sending: Promise<void> | undefined;
  private listening: Promise<Client> | undefined;
  private retry: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly pool: Pool,
    private readonly makeClient: () => Client,
    private readonly schema: string,
    private readonly onError: (error: unknown) => void,
  ) {
    // A channel's name has at most 63 bytes, and so may a schema's.
    this.channel =
      schema === 'public' ? COMMON_CHANNEL : `${COMMON_CHANNEL}_${hash('sha256', schema).slice(0, 32)}`;
  }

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
    const { origin, schema, channel } = this;
    while (this.pending.size > 0) {
      await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
      const payloads = [...this.pending].flatMap(([entity, ids]) =>
        payloadsOf({ origin, schema }, entity, ids),
      );
      this.pending = new Map();
      await this.pool
        .query(channel === COMMON_CHANNEL ? NOTIFY : NOTIFY_EARLIER_VERSIONS_TOO, [channel, payloads])
        .catch(this.onError);
    }
    this.sending = undefined;
  }

  private async connect(listener: HubListener): Promise<Client> {
    const client = this.makeClient();
    // A lost connection also ends the client, which is handled below.
    client.on('error', () => undefined);
    client.on('notification', ({ channel, payload }) => {
      try {
        const event = JSON.parse(payload ?? '') as ChangeEvent & Sender;
        const isOurs =
          event.schema === undefined || (event.schema === this.schema && channel === this.channel);
        if (isOurs && event.origin !== this.origin) listener(event);
      } catch (error) {
        this.onError(error);
      }
    });
    try {
      await client.connect();
      keepAlive(client);
      await applySettings(client, { idle_session_timeout: '0' });
      await client.query(`listen "${COMMON_CHANNEL}"; listen "${this.channel}"`);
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
