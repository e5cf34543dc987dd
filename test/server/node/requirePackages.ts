import { createRequire } from 'node:module';

/**
 * The drivers are optional peers, so that an app installs only the one that it uses. The command names their versions
 * because better-sqlite3 13 crashes on Node 20.
 */
const VERSIONS = { pg: 8, 'better-sqlite3': 12 };

export const isPostgres = (location: unknown): boolean =>
  typeof location === 'string' && /^postgres(ql)?:\/\//i.test(location);

function isInstalled(name: string): boolean {
  try {
    createRequire(import.meta.url).resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Throws, with the one command that mends it, where a driver that these databases need is missing. */
export function requirePackages(locations: readonly unknown[]): void {
  const needed = new Set(locations.map((location) => (isPostgres(location) ? 'pg' : 'better-sqlite3')));
  const missing = [...needed].filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  // The copy that npx keeps in its cache does not see the packages of the current folder.
  const self = import.meta.url.includes('/_npx/') ? ['entity-admin'] : [];
  const names = [...self, ...missing.map((name) => `${name}@${VERSIONS[name]}`)].join(' ');
  throw new Error(`The driver for this database is not installed. Run:\n  npm install ${names}`);
}
