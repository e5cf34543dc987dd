import { createRequire } from 'node:module';

/** The drivers are optional peers, so that an app installs only the one that it uses. */
const VERSIONS = { pg: 8, 'better-sqlite3': 12 };

export const isPostgres = (location: unknown): boolean =>
  typeof location === 'string' && /^postgres(ql)?:\/\//i.test(location);

function isUsable(name: keyof typeof VERSIONS): boolean {
  const require = createRequire(import.meta.url);
  try {
    require.resolve(name);
  } catch {
    return false;
  }
  if (name === 'pg' || Number.parseInt(process.versions.node, 10) >= 22) return true;
  // better-sqlite3 13 crashes on Node 20.
  return Number.parseInt((require('better-sqlite3/package.json') as { version: string }).version, 10) < 13;
}

/** Throws, with the one command that mends it, where a driver that these databases need is missing. */
export function requirePackages(locations: readonly unknown[]): void {
  const needed = new Set(locations.map((location) => (isPostgres(location) ? 'pg' : 'better-sqlite3')));
  const missing = [...needed].filter((name) => !isUsable(name));
  if (missing.length === 0) return;
  // The copy that npx keeps in its cache does not see the packages of the current folder.
  const self = import.meta.url.includes('/_npx/') ? ['entity-admin'] : [];
  const names = [...self, ...missing.map((name) => `${name}@${VERSIONS[name]}`)].join(' ');
  throw new Error(
    `The driver for this database is missing, or its version does not run here. Run:\n  npm install ${names}`,
  );
}
