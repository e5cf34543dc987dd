import { afterAll, expect, test } from 'vitest';
import { HttpClient } from '../../support/HttpClient.js';
import { PASSWORD } from '../../support/startServer.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies({ groups: [{ name: 'Staff', hasBackendAccess: false }] });
afterAll(() => app.close());

const account = {
  id: app.sam.id,
  email: 'sam@example.com',
  userName: 'sam@example.com',
  groups: [{ name: 'Staff', hasBackendAccess: false }],
};

const login = (body) => new HttpClient(app.url).rest('POST', '/api/authorization/login', body);

test('login takes the email in any case, gives the account and sets two cookies', async () => {
  const { body, headers } = await login({ username: 'SAM@Example.com', password: PASSWORD });
  expect(body).toEqual(account);
  const cookies = headers
    .getSetCookie()
    .map((line) => [line.startsWith('XSRF-TOKEN='), /httponly/i.test(line)]);
  expect(cookies).toEqual([
    [false, true],
    [true, false],
  ]);
});

test.each([true, false])('the cookies outlast the browser if rememberMe is true (%s)', async (rememberMe) => {
  const { headers } = await login({ username: 'sam@example.com', password: PASSWORD, rememberMe });
  expect(headers.getSetCookie().map((line) => /max-age|expires/i.test(line))).toEqual([
    rememberMe,
    rememberMe,
  ]);
});

test('a wrong password gives 401 and no cookie', async () => {
  const { status, headers } = await login({ username: 'sam@example.com', password: 'wrong' });
  expect([status, headers.getSetCookie()]).toEqual([401, []]);
});

test('/api/account/me gives the account until logout, and 401 after it', async () => {
  const sam = await app.signIn('sam@example.com');
  expect((await sam.rest('GET', '/api/account/me')).body).toEqual(account);
  await sam.rest('POST', '/api/authorization/logout');
  expect((await sam.rest('GET', '/api/account/me')).status).toBe(401);
});

test.each([
  ['POST', '/api/entity/Company', { content: 'x' }],
  ['PUT', '/api/entity/Company', { id: 1, content: 'x' }],
  ['DELETE', '/api/entity/Company/7', {}],
])('a %s with the cookie has to repeat the XSRF token', async (method, path, body) => {
  const sam = await app.signIn('sam@example.com');
  const headers = { 'X-XSRF-TOKEN': '', 'Content-Type': 'application/json' };
  expect((await sam.fetch(path, { method, headers, body: JSON.stringify(body) })).status).toBe(403);
  expect((await sam.rest(method, path, body)).status).toBe(200);
});

test('the token endpoint gives a bearer token that needs no XSRF token', async () => {
  const client = new HttpClient(app.url);
  const body = new URLSearchParams({
    grant_type: 'password',
    username: 'sam@example.com',
    password: PASSWORD,
  });
  const token = await (
    await client.fetch('/api/authorization/connect/token', { method: 'POST', body })
  ).json();
  expect(token).toEqual({ access_token: expect.any(String), token_type: 'Bearer', expires_in: 12 * 3600 });
  client.token = token.access_token;
  expect((await client.data('{ _session }'))._session.user).toMatchObject({ id: account.id });
});
