import { getHeapStatistics } from 'node:v8';
import { assemble } from '../assemble.js';
import { coreBySystem } from '../Core.js';
import { addGraphiql } from '../graphiql/addGraphiql.js';
import type { AnyServerOptions } from '../options.js';
import { probe } from '../probe.js';
import type { Server } from '../Server.js';
import { HeapLoan } from '../service/HeapLoan.js';
import { listen, type Listener } from './listen.js';
import { nodePlatform } from './nodePlatform.js';
import { addStaticFiles, checkStaticDir } from './staticFiles.js';

export async function nodeServer(options: AnyServerOptions): Promise<Server> {
  const { staticDir } = options;
  if (staticDir !== undefined) checkStaticDir(staticDir);
  HeapLoan.setHeapSize(getHeapStatistics().heap_size_limit);
  const assembly = await assemble(options, nodePlatform);
  addGraphiql(assembly.api, assembly.core);
  if (staticDir !== undefined) addStaticFiles(assembly.api, staticDir, options.frameAncestors);
  coreBySystem.set(assembly.server.system, assembly.core);
  const { fetch } = assembly.api;
  assembly.api.fetch = (request, env) =>
    probe.active ? probe.active.request(request, () => fetch(request, env)) : fetch(request, env);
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
