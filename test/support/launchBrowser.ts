import { chromium, type Browser } from 'playwright-core';
import { findProgram } from './findProgram.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Headless Chromium, from the CHROMIUM setting or from PATH, making no requests of its own. */
export function launchBrowser(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM || findProgram(NAMES);
  if (!executablePath)
    throw new Error('Chromium was not found. Put it on PATH, or set CHROMIUM to its path.');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
