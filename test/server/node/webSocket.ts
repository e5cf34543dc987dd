import { handleProtocols, makeServer } from 'graphql-ws';
import { IncomingMessage, type Server as HttpServer } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Assembly } from '../assemble.js';
import { xsrfTokenOf } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import { overLimit } from '../errors.js';
import { Context } from '../graphql/Context.js';
import { bearerOf, scopeFor } from '../http/authenticate.js';
import { checkNumbers } from '../http/checkNumbers.js';
import { sessionCookieIn } from '../http/cookies.js';
import type { Meter } from '../service/Meter.js';
import { serveSocket } from './serveSocket.js';

interface Client {
  socket: WebSocket;
  request: IncomingMessage;
  message: string;
  /** By the id of each open operation. */
  meters: Map<string, Meter>;
}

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
export function attachWebSocket(
  http: HttpServer,
  { core, operations }: Assembly,
  acceptsHost: (header: string | undefined) => boolean,
): () => void {
  const present = (errors: readonly unknown[]) => errors.map((error) => operations.present(error).toJSON());

  function end({ meters }: Client, id: string): void {
    meters.get(id)?.release();
    meters.delete(id);
  }

  const server = makeServer<Record<string, unknown>, Client>({
    async onSubscribe({ extra, connectionParams, subscriptions }, id, payload) {
      const token = tokenOf(core, extra.request, connectionParams ?? undefined);
      const renew = () => scopeFor(core, token, () => extra.socket.readyState !== extra.socket.OPEN);
      try {
        const most = core.limits.subscriptions;
        if (Object.keys(subscriptions).length > most)
          throw overLimit(`A socket may have at most ${most} open subscriptions.`);
        checkNumbers(extra.message, core.registry);
        const scope = await renew();
        const { meter } = scope.circumstances;
        if (meter && extra.socket.readyState === extra.socket.OPEN && id in subscriptions) {
          end(extra, id);
          extra.meters.set(id, meter);
          meter.borrow();
        }
        return operations.prepare(payload, new Context(scope, { renew }));
      } catch (error) {
        return [operations.present(error)];
      }
    },
    onNext(_context, _id, _payload, args, result) {
      const { data, errors } = operations.limited(result, args);
      return errors ? { data, errors: present(errors) } : undefined;
    },
    onError({ extra }, id, _payload, errors) {
      end(extra, id);
      return present(errors);
    },
    onComplete: ({ extra }, id) => end(extra, id),
  });

  const sockets = new WebSocketServer({
    noServer: true,
    handleProtocols,
    maxPayload: core.limits.bodyBytes,
    verifyClient: ({ req }: { req: IncomingMessage }) => acceptsHost(req.headers.host),
  });
  http.on('upgrade', (request, socket, head) => {
    sockets.handleUpgrade(request, socket, head, (opened) => {
      const client: Client = { socket: opened, request, message: '', meters: new Map() };
      opened.once('close', () => client.meters.forEach((meter) => meter.release()));
      serveSocket(server, opened, client, core.onError);
    });
  });
  return () => {
    for (const client of sockets.clients) client.terminate();
    sockets.close();
  };
}
