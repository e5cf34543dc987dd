import { createRequire } from 'node:module';

/** The server's packages are optional peers, so that an app that only shows screens installs none of them. */
const RANGES = {
  hono: '4',
  '@hono/node-server': '1',
  'graphql-http': '1',
  kysely: '0.28',
  '@node-rs/argon2': '2',
  ws: '8',
  'better-sqlite3': '12',
  pg: '8',
};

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

/** Throws, with the one command that mends it, where a package that these databases need is missing. */
export function requirePackages(locations: readonly unknown[]): void {
  const unused = [!locations.some(isPostgres) && 'pg', locations.every(isPostgres) && 'better-sqlite3'];
  const missing = Object.entries(RANGES).filter(([name]) => !unused.includes(name) && !isInstalled(name));
  if (missing.length > 0) {
    const names = missing.map(([name, range]) => `${name}@${range}`).join(' ');
    throw new Error(
      `entity-admin/server needs packages that are not installed. Run:\n  npm install ${names}`,
    );
  }
}
