import { connect } from 'node:net';
import type { Client } from 'pg';

const LOOK_MS = 100;
/** How long PostgreSQL has to act on a cancellation before its connection counts as dead. */
const GRACE_MS = 5000;
const CANCEL_REQUEST = 80877102;

/**
 * The protocol's CancelRequest. Unlike `pg_cancel_backend` it needs no free connection, and a pooler passes it on.
 * The server closes the socket once it has signalled the statement's process.
 */
function requestCancel(client: Client): Promise<void> {
  const { host, port, processID, secretKey } = client as Client & { processID: number; secretKey: number };
  const message = Buffer.alloc(16);
  [message.length, CANCEL_REQUEST, processID, secretKey].forEach((word, at) =>
    message.writeInt32BE(word, at * 4),
  );
  return new Promise((resolve) => {
    const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    socket.setTimeout(GRACE_MS, () => socket.destroy());
    socket.on('error', () => undefined).on('close', () => resolve());
    socket.resume().write(message);
  });
}

/**
 * Cancels the statement that a client is running, once `isUnwanted`. A quick statement costs only a timer. The
 * function that it gives ends the watch, and resolves when no cancellation can hit the client's next statement.
 */
export function watchStatement(client: Client, isUnwanted: () => boolean): () => Promise<void> | undefined {
  let cancelling: Promise<void> | undefined;
  let giveUpAt: number | undefined;
  const looking = setInterval(() => {
    if (giveUpAt === undefined && !isUnwanted()) return;
    giveUpAt ??= performance.now() + GRACE_MS;
    if (performance.now() > giveUpAt) client.connection.stream.destroy();
    // PostgreSQL ignores a request that comes between two messages of a statement, so it is repeated.
    else cancelling ??= requestCancel(client).then(() => (cancelling = undefined));
  }, LOOK_MS);
  return () => {
    clearInterval(looking);
    return cancelling;
  };
}
