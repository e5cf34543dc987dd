import { assemble } from '../assemble.js';
import type { AnyServerOptions } from '../options.js';
import type { Server } from '../Server.js';
import { listen, type Listener } from './listen.js';
import { nodePlatform } from './nodePlatform.js';
import { addStaticFiles, checkStaticDir } from './staticFiles.js';

export async function nodeServer(options: AnyServerOptions): Promise<Server> {
  const { staticDir } = options;
  if (staticDir !== undefined) checkStaticDir(staticDir);
  const assembly = await assemble(options, nodePlatform);
  if (staticDir !== undefined) addStaticFiles(assembly.api, staticDir);
  const listeners: Listener[] = [];
  return {
    ...assembly.server,
    async listen(address = {}) {
      const listener = await listen(assembly, address);
      listeners.push(listener);
      return { url: listener.url };
    },
    async close() {
      await Promise.all(listeners.splice(0).map((listener) => listener.close()));
      await assembly.server.close();
    },
  };
}
