import { handleProtocols, makeServer } from 'graphql-ws';
import { IncomingMessage, type Server as HttpServer } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Assembly } from '../assemble.js';
import { xsrfTokenOf } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import { overLimit } from '../errors.js';
import { Context } from '../graphql/Context.js';
import { bearerOf, scopeFor } from '../http/authenticate.js';
import { sessionCookieIn } from '../http/cookies.js';
import { serveSocket } from './serveSocket.js';

/** A page on any site can open a socket with the user's cookie, so the cookie counts only with a sign of our own page. */
function tokenOf(
  core: Core,
  { headers }: IncomingMessage,
  params: Readonly<Record<string, unknown>> = {},
): string | undefined {
  const param = (name: string) => Object.entries(params).find(([key]) => key.toLowerCase() === name)?.[1];
  const bearer = bearerOf(param('authorization')) ?? bearerOf(headers.authorization);
  const cookie = sessionCookieIn(headers.cookie);
  if (bearer ?? !cookie) return bearer;
  const { origin, host } = headers;
  const isOwnPage = origin === undefined || (URL.canParse(origin) && new URL(origin).host === host);
  return isOwnPage || param('x-xsrf-token') === xsrfTokenOf(core, cookie) ? cookie : undefined;
}

/**
 * A server that listens for upgrades gets every request with an `Upgrade` header as a bare socket, such as the `h2c`
 * of Java's client. Node goes by this property, so all but our own WebSocket stay ordinary requests.
 */
export class SocketOrRequest extends IncomingMessage {
  declare private asksToUpgrade: boolean | null;

  get upgrade(): boolean {
    return (
      this.asksToUpgrade === true &&
      (this.method === 'CONNECT' ||
        (this.headers.upgrade?.toLowerCase() === 'websocket' && this.url?.split('?')[0] === '/api/graphql'))
    );
  }

  set upgrade(asks: boolean | null) {
    this.asksToUpgrade = asks;
  }
}

/** Serves graphql-ws on /api/graphql, and gives a function that ends all its sockets. */
export function attachWebSocket(http: HttpServer, { core, operations }: Assembly): () => void {
  const present = (errors: readonly unknown[]) => errors.map((error) => operations.present(error).toJSON());

  const server = makeServer<Record<string, unknown>, { socket: WebSocket; request: IncomingMessage }>({
    async onSubscribe({ extra, connectionParams, subscriptions }, _id, payload) {
      const token = tokenOf(core, extra.request, connectionParams ?? undefined);
      const renew = () => scopeFor(core, token, () => extra.socket.readyState !== extra.socket.OPEN);
      try {
        const most = core.limits.subscriptions;
        if (Object.keys(subscriptions).length > most)
          throw overLimit(`A socket may have at most ${most} open subscriptions.`);
        return operations.prepare(payload, new Context(await renew(), { renew }));
      } catch (error) {
        return [operations.present(error)];
      }
    },
    onNext: (_context, _id, _payload, _args, { data, errors }) =>
      errors ? { data, errors: present(errors) } : undefined,
    onError: (_context, _id, _payload, errors) => present(errors),
  });

  const sockets = new WebSocketServer({ noServer: true, handleProtocols, maxPayload: core.limits.bodyBytes });
  http.on('upgrade', (request, socket, head) => {
    sockets.handleUpgrade(request, socket, head, (client) =>
      serveSocket(server, client, { socket: client, request }, core.onError),
    );
  });
  return () => {
    for (const client of sockets.clients) client.terminate();
    sockets.close();
  };
}
