import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, describe, expect, test } from 'vitest';
import { createDataSource } from '../../../src/data/createDataSource.js';
import { describe as infoOf } from '../../../src/model/EntityInfo.js';
import { createText } from '../../../src/state/messages/Text.js';
import { Book } from '../../fixtures/books/models.js';

// A proxy, which answers in the server's place.
let answer: { status: number; type: string; body: string };
const proxy = createServer((_, response) =>
  response.writeHead(answer.status, { 'content-type': answer.type }).end(answer.body),
);
await once(proxy.listen(0, '127.0.0.1'), 'listening');
afterAll(() => void proxy.close());

const url = `http://127.0.0.1:${proxy.address()['port']}`;
const client = new ApolloClient({ cache: new InMemoryCache(), link: new HttpLink({ uri: url }) });
const GRAPHQL = 'application/graphql-response+json';
const errors = (message) => JSON.stringify({ errors: [{ message }] });

describe.each([
  ['its own link', {}],
  ["a host's link", { client }],
])('on %s', (_, options) => {
  test.each([
    [401, GRAPHQL, errors('Unauthorized'), 'UNAUTHENTICATED', 'Sign in to do this.'],
    [401, GRAPHQL, '', 'UNAUTHENTICATED', 'Sign in to do this.'],
    [403, GRAPHQL, errors('Not from this network.'), 'FORBIDDEN', 'Not from this network.'],
    [403, 'text/html', '<h1>Forbidden</h1>', 'FORBIDDEN', 'You are not allowed to do this.'],
    [403, 'application/problem+json', '{"detail":"Use the VPN."}', 'FORBIDDEN', 'Use the VPN.'],
    [405, 'text/html', '', 'BAD_QUERY', 'refused the request with HTTP status 405'],
    [413, 'text/html', '', 'LIMIT_EXCEEDED', 'more than the server accepts'],
    [429, GRAPHQL, '{"errors":[]}', 'LIMIT_EXCEEDED', 'too many requests'],
    [429, 'application/json', '{"message":"Wait a minute."}', 'LIMIT_EXCEEDED', 'Wait a minute.'],
    [503, GRAPHQL, errors('No healthy upstream'), 'NETWORK', 'cannot be reached'],
  ])('HTTP %i as %s with the body %j is %s', async (status, type, body, code, shown) => {
    answer = { status, type, body };
    const source = createDataSource({ url, dialect: 'reference', ...options });
    const error = await source.count(infoOf(Book), {}).catch((refusal) => refusal);
    expect([error.code, createText('en').errorText(error)]).toEqual([code, expect.stringContaining(shown)]);
  });
});
