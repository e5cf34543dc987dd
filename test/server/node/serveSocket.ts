import { CloseCode, type Server } from 'graphql-ws';
import type { WebSocket } from 'ws';

const PING_MS = 15_000;

/**
 * Joins a socket to graphql-ws. Its own adapter for `ws` prints a client that goes away, or sends too much, to the
 * console as a fault of the server. `extra.message` is the text of the message that a hook is being called for.
 */
export function serveSocket<Extra extends { message: string }>(
  server: Server<Extra>,
  socket: WebSocket,
  extra: Extra,
  onError: (error: unknown) => void,
): void {
  // `ws` closes the socket itself, with a code that names the cause.
  socket.on('error', () => undefined);
  let isAlive = true;
  socket.on('pong', () => (isAlive = true));
  const pinging = setInterval(() => {
    if (isAlive) socket.ping();
    else socket.terminate();
    isAlive = false;
  }, PING_MS);

  const fail = (error: unknown) => {
    onError(error);
    socket.close(CloseCode.InternalServerError, 'Internal server error');
  };
  const closed = server.opened(
    {
      protocol: socket.protocol,
      // Waiting for the write lets a slow client hold back its own events. A failed one ends in `close`.
      send: (text) => new Promise((resolve) => socket.send(text, () => resolve())),
      close: (code, reason) => socket.close(code, reason),
      onMessage: (handle) =>
        socket.on('message', (data: Buffer) => void handle((extra.message = data.toString())).catch(fail)),
    },
    extra,
  );
  socket.once('close', (code, reason) => {
    clearInterval(pinging);
    closed(code, reason.toString()).catch(onError);
  });
}
