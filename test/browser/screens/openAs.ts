import { accounts, openPage } from '../../support/browser.js';

/** A page of the example with one of its demo accounts signed in. */
export async function openAs(browser, app, who: keyof typeof accounts, path: string, options = {}) {
  const { cookies } = await app.signIn(accounts[who].email);
  const storageState = {
    cookies: [...cookies].map(([name, value]) => ({ name, value, url: app.url })),
    origins: [],
  };
  return openPage(browser, app.url + path, { storageState, ...options });
}

export const byRole = (scope, role: string, name: string | RegExp) =>
  scope.getByRole(role, { name, exact: true });

export const press = (scope, name: string | RegExp) => byRole(scope, 'button', name).click();

export const follow = (scope, name: string | RegExp) => byRole(scope, 'link', name).click();

export const focusedName = (page): Promise<string> =>
  page.evaluate(
    () => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent,
  );

/** For `expect.poll`, on a machine that may be busy. */
export const PATIENT = { timeout: 45_000 };
