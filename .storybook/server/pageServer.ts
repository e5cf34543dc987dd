import { seed } from '../../example/server/seed.js';
import { Dice } from '../../example/server/seed/Dice.js';
import { seedStaff } from '../../example/server/seed/seedStaff.js';
import { serverOptions } from '../../example/server/serverOptions.js';
import { assemble, type Assembly } from '../../test/server/assemble.js';
import type { AnyServerOptions } from '../../test/server/options.js';
import { pagePlatform } from './pagePlatform.js';

/** The example's rows, or only its people, who are needed to sign in. */
type Contents = 'everything' | 'staff';

export interface PageServer extends Assembly {
  /** What a data source takes as `url`. */
  url: string;
}

const servers = new Map<Contents, Promise<PageServer>>();

/** Answers the page's requests to an address of the server's own. */
export function serveInPage(name: string, assembly: Assembly): PageServer {
  const prefix = `${location.origin}/in-page/${name}`;
  const outerFetch = fetch;
  window.fetch = (input, init) => {
    if (typeof input !== 'string' || !input.startsWith(prefix)) return outerFetch(input, init);
    return assembly.server.fetch(new Request(input.replace(prefix, location.origin), init));
  };
  return { ...assembly, url: `${prefix}/api` };
}

async function start(contents: Contents): Promise<PageServer> {
  const assembly = await assemble(
    { ...serverOptions, database: ':memory:' } as AnyServerOptions,
    pagePlatform,
  );
  const { system } = assembly.server;
  await (contents === 'everything' ? seed(system) : seedStaff(system, new Dice()));
  return serveInPage(contents, assembly);
}

/** The example's server, inside this page. Stories share it, so an edit lasts until the page is reloaded. */
export function pageServer(contents: Contents = 'everything'): Promise<PageServer> {
  const server = servers.get(contents) ?? start(contents);
  servers.set(contents, server);
  return server;
}
