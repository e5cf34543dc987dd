import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { accounts, launchBrowser, openPage, signIn } from '../support/browser.js';
import { HttpClient } from '../support/HttpClient.js';

const browser = await launchBrowser();
const folder = mkdtempSync(join(tmpdir(), 'entity-admin-start-'));
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Runs `npm start` until it has printed its greeting, or has ended. */
async function npmStart(port: string) {
  const env = { ...process.env, NODE_ENV: undefined, PORT: port, SQLITE_FILE: join(folder, 'staff.sqlite') };
  // In a process group of its own, which can be interrupted as a terminal does it.
  const child = spawn('npm', ['start'], { cwd: new URL('../..', import.meta.url), env, detached: true });
  let output = '';
  let hasEnded = false;
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close').then(() => (hasEnded = true));
  const stop = async () => {
    if (!hasEnded) process.kill(-(child.pid as number), 'SIGINT');
    await ended;
  };
  onTestFinished(stop);
  await vi.waitUntil(() => hasEnded || output.includes('start afresh'), { timeout: 100_000 });
  return { output, url: /is at (\S+)/.exec(output)?.[1] ?? '', exitCode: child.exitCode, stop };
}

test('npm start serves the example on loopback, names the accounts, and keeps the data for the next start', async () => {
  const first = await npmStart('0');
  expect(first.output).toMatch(/is at http:\/\/(127\.0\.0\.1|localhost):\d+/);
  for (const { email, password } of Object.values(accounts))
    expect(first.output).toMatch(new RegExp(`${email} +${password}`));
  const page = await openPage(browser, `${first.url}/ProjectEntity`);
  await signIn(page, accounts.employee.email);
  await page.getByRole('link', { name: 'Billing API', exact: true }).waitFor();
  await page.close();
  await new HttpClient(first.url).rest('POST', '/api/entity/RegionEntity', { name: 'Kept' });
  await first.stop();

  const second = await npmStart('0');
  expect(await new HttpClient(second.url).data('{ countRegionEntitys { number } }')).toEqual({
    countRegionEntitys: { number: 6 },
  });
});

test('npm start says what is wrong with a PORT that is no port', async () => {
  const { output, exitCode } = await npmStart('eighty');
  expect(output).toContain('PORT must be a number from 0 to 65535, not "eighty".');
  expect(exitCode).toBe(1);
});
