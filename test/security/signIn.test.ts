import { entity, Model, UserModel } from 'entity-admin/model';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { HttpClient } from '../support/HttpClient.js';
import { PASSWORD } from '../support/startServer.js';
import { startCast } from './cast/startCast.js';
import { openSocket } from './cast/subscribe.js';

@entity('Person')
class Person extends UserModel {}

@entity('Memo')
class Memo extends Model {
  static acls = [{ group: 'Staff', read: true, create: true, update: true, delete: true }];
}

const app = await startCast({
  models: [Person, Memo],
  groups: [{ name: 'Guest', hasBackendAccess: false }],
  signIn: { failures: 3 },
  routes: [{ method: 'POST', path: '/api/own', handle: () => ({}) }],
});
const usersAtFirst = await app.system.count(Person);
const hire = () => app.hire(Person, ['Staff', 'Guest']);
const LOGIN = '/api/authorization/login';
const TOKEN = '/api/authorization/connect/token';
const HOUR = 3600;

const login = (username: string, password = PASSWORD, more = {}) =>
  new HttpClient(app.url).rest('POST', LOGIN, { username, password, ...more });
const askForToken = (username: string, password: string) =>
  fetch(app.url + TOKEN, {
    method: 'POST',
    body: new URLSearchParams({ grant_type: 'password', username, password }),
  });
const statusOf = async (headers: Record<string, string>) =>
  (await fetch(`${app.url}/api/account/me`, { headers })).status;

/** Moves the clock of this process, and so of its server. */
const wait = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
afterEach(() => void vi.useRealTimers());

test('a new server has no account', () => {
  expect(usersAtFirst).toBe(0);
});

describe('a cookie', () => {
  test('is set by signing in with the address in any case, and only its XSRF twin is open to scripts', async () => {
    const user = await hire();
    const { body, headers } = await login(user.email.toUpperCase());
    const groups = [
      { name: 'Staff', hasBackendAccess: true },
      { name: 'Guest', hasBackendAccess: false },
    ];
    expect(body).toEqual({ id: user.id, email: user.email, userName: user.email, groups });
    expect((await user.rest('GET', '/api/account/me')).body).toEqual(body);
    expect(headers.getSetCookie().map((line) => line.replace(/=[^;]+/, ''))).toEqual([
      'entity_admin_session; Path=/; HttpOnly; SameSite=Lax',
      'XSRF-TOKEN; Path=/; SameSite=Lax',
    ]);
  });

  test.each([
    ['on HTTPS', 'https://localhost', {}],
    ['behind a proxy that ends HTTPS', 'http://localhost', { 'X-Forwarded-Proto': 'https' }],
  ])('is Secure %s', async (_, origin, headers) => {
    const body = JSON.stringify({ username: (await hire()).email, password: PASSWORD });
    const init = { method: 'POST', body, headers: { ...headers, 'Content-Type': 'application/json' } };
    const response = await app.server.fetch(new Request(origin + LOGIN, init));
    expect(response.headers.getSetCookie()).toEqual(Array(2).fill(expect.stringContaining('; Secure')));
  });

  test.each([
    ['POST', '/api/graphql'],
    ['POST', '/api/entity/Memo'],
    ['PUT', '/api/entity/Memo'],
    ['DELETE', '/api/entity/Memo/1'],
    ['POST', '/api/entity/Memo/import'],
    ['POST', '/api/account/password'],
    ['POST', '/api/authorization/logout'],
    ['POST', '/api/own'],
  ])("does not do %s %s without its own session's XSRF token", async (method, path) => {
    const [user, other] = await Promise.all([hire(), hire()]);
    const session = `entity_admin_session=${user.cookies.get('entity_admin_session')}`;
    const foreign = other.cookies.get('XSRF-TOKEN')!;
    const send = async (headers: Record<string, string>) =>
      (await fetch(app.url + path, { method, headers })).status;
    expect(await send({ Cookie: session })).toBe(403);
    expect(await send({ Cookie: `${session}; XSRF-TOKEN=${foreign}`, 'X-XSRF-TOKEN': foreign })).toBe(403);
    expect(await send(user.headers)).not.toBe(403);
  });

  test('does not run a mutation by GET', async () => {
    const [user, before] = [await hire(), await app.system.count(Memo)];
    const query = new URLSearchParams({ query: 'mutation { createMemo(memos: [{}]) { id } }' }).toString();
    expect((await user.fetch(`/api/graphql?${query}`)).status).toBe(405);
    expect(await app.system.count(Memo)).toBe(before);
  });

  test('is not set by what a form on another site can send', async () => {
    const body = JSON.stringify({ username: (await hire()).email, password: PASSWORD });
    const response = await fetch(app.url + LOGIN, {
      method: 'POST',
      body,
      headers: { 'Content-Type': 'text/plain' },
    });
    expect([response.status, response.headers.getSetCookie()]).toEqual([400, []]);
  });
});

test('a bearer token needs no XSRF token, and sets no cookie', async () => {
  const { email } = await hire();
  const response = await askForToken(email, PASSWORD);
  expect(await response.json()).toEqual({
    access_token: expect.any(String),
    token_type: 'Bearer',
    expires_in: 12 * HOUR,
  });
  expect([response.headers.getSetCookie(), response.headers.get('Cache-Control')]).toEqual([[], 'no-store']);
  expect((await (await app.bearer(email)).rest('POST', '/api/entity/Memo', {})).status).toBe(200);
});

test('a made-up token is refused, and not taken for a visitor or for the cookie beside it', async () => {
  const user = await hire();
  for (const token of ['x', `Person.${'0'.repeat(64)}`, user.cookies.get('XSRF-TOKEN')!]) {
    const response = await user.fetch('/api/entity/Memo', { headers: { Authorization: `Bearer ${token}` } });
    expect(response.status).toBe(401);
  }
});

test('a session lasts 12 hours, or 30 days with rememberMe, and then its cookie is cleared', async () => {
  const user = await hire();
  const remembered = new HttpClient(app.url);
  await remembered.rest('POST', LOGIN, { username: user.email, password: PASSWORD, rememberMe: true });
  const all = [user.headers, (await app.bearer(user.email)).headers, remembered.headers];
  const after = (hours: number) => (wait(hours * HOUR), Promise.all(all.map(statusOf)));
  expect(await after(11)).toEqual([200, 200, 200]);
  expect(await after(1)).toEqual([401, 401, 200]);
  expect(await after(29 * 24)).toEqual([401, 401, 200]);
  expect(await after(12)).toEqual([401, 401, 401]);
  expect([await user.errorCode('{ memos { id } }'), user.cookies.size]).toEqual(['UNAUTHENTICATED', 0]);
});

test('signing out ends that session on the server, and no other', async () => {
  const user = await hire();
  const [bearer, elsewhere] = [await app.bearer(user.email), await app.signIn(user.email)];
  const copies = [user, bearer, elsewhere].map(({ headers }) => headers);
  for (const client of [user, bearer]) await client.rest('POST', '/api/authorization/logout');
  expect([await Promise.all(copies.map(statusOf)), user.cookies.size]).toEqual([[401, 401, 200], 0]);
});

describe('wrong passwords', () => {
  const answerTo = async (username: string, password = 'wrong-password') => {
    const { status, body, headers } = await login(username, password);
    return { status, body, headers: [...headers.keys()] };
  };

  test('get the same answers as an unknown address or a user without a password, throttling included', async () => {
    const { email } = await hire();
    await app.add(Person, { email: 'passwordless@example.com' });
    for (const status of [401, 401, 401, 429]) {
      const answer = await answerTo(email);
      expect(answer.status).toBe(status);
      expect(await answerTo('unknown@example.com')).toEqual(answer);
      expect(await answerTo('passwordless@example.com', '')).toEqual(answer);
    }
  });

  test('lock that address, in any spelling and at both doors, for 15 minutes', async () => {
    const [{ email }, other] = await Promise.all([hire(), hire()]);
    await Promise.all([answerTo(email), answerTo(` ${email.toUpperCase()}`), askForToken(email, 'wrong')]);
    const { status, body, headers } = await login(email);
    expect([status, body.errors[0].extensions.code]).toEqual([429, 'LIMIT_EXCEEDED']);
    expect(Number(headers.get('Retry-After'))).toBeGreaterThan(0);
    expect([(await askForToken(email, PASSWORD)).status, (await login(other.email)).status]).toEqual([
      429, 200,
    ]);
    wait(15 * 60);
    expect((await login(email)).status).toBe(200);
  });

  test('in a burst get no more tries than one by one', async () => {
    const { email } = await hire();
    const answers = await Promise.all(Array.from({ length: 12 }, () => answerTo(email)));
    expect(answers.filter(({ status }) => status === 401)).toHaveLength(3);
    expect(answers.filter(({ status }) => status === 429)).toHaveLength(9);
  });

  test('are forgotten after the right one', async () => {
    const { email } = await hire();
    const statuses = [];
    for (const password of ['a', 'b', PASSWORD, 'c', 'd', PASSWORD])
      statuses.push((await login(email, password)).status);
    expect(statuses).toEqual([401, 401, 200, 401, 401, 200]);
  });

  test.each([
    [{ notEqual: '' }, 400],
    [['a@example.com'], 400],
    ["' or 1=1 --", 401],
    ['%', 401],
    ['a\0b', 401],
  ])('the username %j gets %i', async (username, status) => {
    expect((await login(username as string)).status).toBe(status);
  });
});

describe("changing one's own password", () => {
  const change = (client: HttpClient, currentPassword: string, newPassword = 'another-password') =>
    client.rest('POST', '/api/account/password', { currentPassword, newPassword });

  test('needs no ACL, keeps this session and ends the others', async () => {
    const user = await hire();
    const others = [await app.signIn(user.email), await app.bearer(user.email)];
    expect((await change(user, PASSWORD)).status).toBe(204);
    expect(await Promise.all([user, ...others].map(({ headers }) => statusOf(headers)))).toEqual([
      200, 401, 401,
    ]);
    expect([(await login(user.email)).status, (await login(user.email, 'another-password')).status]).toEqual([
      401, 200,
    ]);
  });

  test('needs a sign-in, a long enough password, and the current one, at which guesses are throttled', async () => {
    const user = await hire();
    const fieldsOf = ({ body }: Awaited<ReturnType<typeof change>>) =>
      Object.keys(body.errors[0].extensions.fields);
    expect((await change(app.visitor, PASSWORD)).status).toBe(401);
    expect(fieldsOf(await change(user, PASSWORD, 'seven77'))).toEqual(['newPassword']);
    for (const guess of ['a', 'b', 'c'])
      expect(fieldsOf(await change(user, guess))).toEqual(['currentPassword']);
    expect((await change(user, PASSWORD)).status).toBe(429);
  });
});

test("a socket takes the cookie from the app's own pages only", async () => {
  const [user, other] = await Promise.all([hire(), hire()]);
  const userOn = async (client: HttpClient, Origin: string, params = {}) => {
    const { events, until } = openSocket(client, { Origin }, params)('{ _session }');
    await until(() => expect(events).toHaveLength(1));
    return (events[0] as { user: { id: string } | null }).user?.id;
  };
  const xsrfOf = ({ cookies }: HttpClient) => ({ 'X-XSRF-TOKEN': cookies.get('XSRF-TOKEN') });
  const foreign = 'https://elsewhere.example';
  expect(await userOn(user, app.url)).toBe(user.id);
  for (const origin of [foreign, 'null', app.url.replace(/:\d+$/, ':1')])
    expect(await userOn(user, origin)).toBeUndefined();
  expect(await userOn(user, foreign, xsrfOf(other))).toBeUndefined();
  expect(await userOn(user, foreign, xsrfOf(user))).toBe(user.id);
  expect(await userOn(app.visitor, foreign, (await app.bearer(user.email)).headers)).toBe(user.id);
});
