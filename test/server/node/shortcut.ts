import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Shortcut } from '../http/Api.js';

export function shortcutOf(incoming: IncomingMessage, outgoing: ServerResponse): Shortcut {
  return {
    header: (name) => incoming.headers[name]?.toString(),
    text: () =>
      new Promise((resolve, reject) => {
        const chunks: Buffer[] = [];
        if (incoming.destroyed) reject(new Error('The client has disconnected.'));
        incoming.on('data', (chunk: Buffer) => chunks.push(chunk));
        incoming.on('end', () => resolve(Buffer.concat(chunks).toString()));
        incoming.on('error', reject);
      }),
    send(body, status, headers) {
      outgoing.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body ?? '') }).end(body);
      return RESPONSE_ALREADY_SENT;
    },
    hasLeft: () => outgoing.closed || outgoing.destroyed,
  };
}
