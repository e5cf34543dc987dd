import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Assembly } from '../assemble.js';
import { shortcutOf } from './shortcut.js';
import { attachWebSocket, SocketOrRequest } from './webSocket.js';

/** How long requests in progress get to finish. */
const GRACE_MS = 5000;

export interface Listener {
  url: string;
  close(): Promise<void>;
}

export async function listen(
  assembly: Assembly,
  { port = 0, host = '127.0.0.1' }: { port?: number; host?: string },
  acceptsHost: (header: string | undefined) => boolean = () => true,
): Promise<Listener> {
  // The host app's global Request and Response are not ours to replace.
  const handle = getRequestListener(
    (request, node) => {
      const { incoming, outgoing } = node as HttpBindings;
      return assembly.api.fetch(request, shortcutOf(incoming, outgoing));
    },
    { overrideGlobalObjects: false },
  );
  const http = createServer({ IncomingMessage: SocketOrRequest }, (request, response) => {
    if (acceptsHost(request.headers.host)) void handle(request, response);
    else response.writeHead(403, { 'content-type': 'text/plain' }).end('This host name is not served here.');
  });
  // After Node's own 5 seconds, a busy client or a proxy may still send on the connection, and is reset.
  http.keepAliveTimeout = 75_000;
  const closeSockets = attachWebSocket(http, assembly, acceptsHost);
  await once(http.listen(port, host), 'listening');
  const { address, port: actual } = http.address() as AddressInfo;
  const isEverywhere = address === '0.0.0.0' || address === '::';
  return {
    url: `http://${isEverywhere ? 'localhost' : host.includes(':') ? `[${host}]` : host}:${actual}`,
    async close() {
      const closed = once(http.close(), 'close');
      closeSockets();
      const sweep = setInterval(() => http.closeIdleConnections(), 20);
      const deadline = setTimeout(() => http.closeAllConnections(), GRACE_MS);
      await closed;
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
