import { Agent, request } from 'node:http';
import { ACCOUNT } from '../models.js';

export interface Target {
  url: string;
  headers?: Record<string, string>;
}

export function post({ url, headers }: Target, body: object, agent?: Agent): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { method: 'POST', agent, headers: { ...headers, 'content-type': 'application/json' } };
    const outgoing = request(`${url}/api/graphql`, options, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
      response.on('end', () =>
        response.statusCode === 200 && !text.includes('"errors"') ? resolve(text) : reject(new Error(text)),
      );
    });
    outgoing.on('error', reject).end(JSON.stringify(body));
  });
}

export async function signedIn(url: string): Promise<Target> {
  const body = new URLSearchParams({ grant_type: 'password', ...ACCOUNT });
  const response = await fetch(`${url}/api/authorization/connect/token`, { method: 'POST', body });
  return { url, headers: { authorization: `Bearer ${(await response.json()).access_token}` } };
}

let sent = 0;

/** Keeps `clients` requests in flight for some seconds. Every request has a number of its own, so no update repeats another. */
export async function load(target: Target, bodyOf: (n: number) => object, clients: number, seconds: number) {
  const agent = new Agent({ keepAlive: true });
  const start = performance.now();
  const failures: unknown[] = [];
  let done = 0;
  const client = async () => {
    while (performance.now() - start < seconds * 1000) {
      await post(target, bodyOf(++sent), agent).then(
        () => done++,
        (error) => failures.push(error),
      );
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  agent.destroy();
  return { done, failures, perSecond: done / ((performance.now() - start) / 1000) };
}
