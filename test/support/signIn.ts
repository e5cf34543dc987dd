import type { Page } from 'playwright-core';
import { PASSWORD } from './startServer.js';

/** Fills in the sign-in form that the page shows, and waits until it has gone. */
export async function signIn(page: Page, email: string, password = PASSWORD): Promise<void> {
  const submit = page.getByRole('button', { name: 'Sign in', exact: true });
  const secret = page.getByLabel(/^Password/);
  await page.getByLabel(/^Email/).fill(email);
  await secret.fill(password);
  const answer = page.waitForResponse((response) => response.url().endsWith('/authorization/login'));
  await submit.click();
  const response = await answer;
  if (!response.ok()) throw new Error(`${email} could not sign in: HTTP ${response.status()}.`);
  await submit.waitFor({ state: 'detached' });
}
