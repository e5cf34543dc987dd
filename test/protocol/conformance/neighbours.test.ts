import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { HttpClient } from '../../support/HttpClient.js';
import { PASSWORD } from '../../support/startServer.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies();
afterAll(() => app.close());

test.each(['h2c', 'TLS/1.2'])(
  'requests that offer an upgrade to %s are answered in HTTP/1.1',
  async (upgrade) => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    async function send(path: string, body?: object) {
      const headers = { connection: 'Upgrade', upgrade, 'content-type': 'application/json' };
      const sent = request(app.url + path, { agent, headers, method: body ? 'POST' : 'GET' });
      const [response] = await once(sent.end(body && JSON.stringify(body).padEnd(200_000)), 'response');
      return [response.statusCode, JSON.parse(await text(response)).data, sent.reusedSocket];
    }
    const data = { __typename: 'Query' };
    expect(await send('/api/graphql?query={__typename}')).toEqual([200, data, false]);
    expect(await send('/api/graphql', { query: '{ __typename }' })).toEqual([200, data, true]);
    expect(await send('/api/account/me')).toEqual([401, undefined, true]);
  },
);

const signOutWith = async (client: HttpClient, cookie: string) => {
  const headers = { 'X-XSRF-TOKEN': client.cookies.get(cookie) ?? '' };
  return (await client.fetch('/api/authorization/logout', { method: 'POST', headers })).status;
};

test("a browser whose XSRF-TOKEN a host page overwrites gets the token under the server's own name", async () => {
  const ada = await app.signIn('ada@example.com');
  ada.cookies.set('XSRF-TOKEN', 'of-the-host');
  expect(await signOutWith(ada, 'XSRF-TOKEN')).toBe(403);
  expect(ada.cookies.get('XSRF-TOKEN')).toBe('of-the-host');
  expect(await signOutWith(ada, 'entity_admin_xsrf')).toBe(200);
  expect([...ada.cookies]).toEqual([]);
});

test('a browser that has an XSRF-TOKEN already gets both cookies as it signs in', async () => {
  const ada = new HttpClient(app.url);
  ada.cookies.set('XSRF-TOKEN', 'of-the-host');
  await ada.signIn('ada@example.com', PASSWORD);
  expect(await signOutWith(ada, 'entity_admin_xsrf')).toBe(200);
});
