import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { disconnected } from '../errors.js';
import type { Shortcut } from '../http/Api.js';

const STALLED_MS = 60_000;

export function shortcutOf(incoming: IncomingMessage, outgoing: ServerResponse): Shortcut {
  const hasLeft = () => outgoing.closed || outgoing.destroyed;
  return {
    header: (name) => incoming.headers[name]?.toString(),
    text: () =>
      new Promise((resolve, reject) => {
        const chunks: Buffer[] = [];
        const fail = () => reject(disconnected());
        if (incoming.destroyed) fail();
        incoming.on('data', (chunk: Buffer) => chunks.push(chunk));
        incoming.on('end', () => resolve(Buffer.concat(chunks).toString()));
        incoming.on('error', fail);
      }),
    send(body, status, headers) {
      outgoing.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body ?? '') }).end(body);
      return RESPONSE_ALREADY_SENT;
    },
    hasLeft,
    whenSent(callback) {
      if (hasLeft()) return callback();
      outgoing.once('close', callback).setTimeout(STALLED_MS, () => outgoing.destroy());
    },
  };
}
