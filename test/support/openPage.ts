import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

export interface PageOptions extends BrowserContextOptions {
  /** Errors that the test provokes on purpose. */
  expectedErrors?: readonly RegExp[];
}

/** Chromium logs every refused request, and refusals are part of normal use. */
const REFUSED_REQUEST = /^Failed to load resource|^WebSocket connection to/;

/**
 * Opens an address in a context of its own, which closes when the test ends. An uncaught error or a
 * `console.error` in the page fails the test. Later calls of `page.goto` may give a path alone.
 */
export async function openPage(browser: Browser, url: string, options: PageOptions = {}): Promise<Page> {
  const { expectedErrors = [], ...contextOptions } = options;
  const context = await browser.newContext({
    baseURL: new URL(url).origin,
    viewport: { width: 1360, height: 860 },
    locale: 'en-US',
    timezoneId: 'UTC',
    reducedMotion: 'reduce',
    ...contextOptions,
  });
  context.setDefaultTimeout(45_000);
  const errors: string[] = [];
  context.on('weberror', (event) => errors.push(event.error().stack || event.error().message));
  context.on('console', (message) => {
    if (message.type() === 'error' && !REFUSED_REQUEST.test(message.text())) errors.push(message.text());
  });
  onTestFinished(async () => {
    const unexpected = errors.filter((error) => !expectedErrors.some((pattern) => pattern.test(error)));
    await context.close();
    expect(unexpected, 'errors in the page').toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}
