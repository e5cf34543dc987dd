import { figure } from '../figures.js';
import { compiled, startProcess } from '../startProcess.js';
import { load, signedIn } from './load.js';
import { WORKLOADS } from './workloads.js';

const CLIENTS = 50;
const SAMPLES = 6;
const SECONDS = 10;

export const SOAK_HEADER = ['requests', 'failed', `resident MB, every ${SECONDS} s`];

/** All the workloads in turn, from 50 clients for a minute. */
export async function soak(database: string, sales: number): Promise<string[]> {
  const server = await startProcess(await compiled('ourServer.ts'), database);
  try {
    const target = await signedIn(server.url);
    const bodyOf = (n: number) => {
      const workload = WORKLOADS[n % WORKLOADS.length];
      return { query: workload.ours, variables: workload.variables(n, sales) };
    };
    let [requests, failed] = [0, 0];
    const memory = [];
    for (let sample = 0; sample < SAMPLES; sample++) {
      const { done, failures } = await load(target, bodyOf, CLIENTS, SECONDS);
      requests += done + failures.length;
      failed += failures.length;
      memory.push(figure((await server.memory()).rss / 1e6));
    }
    return [requests.toLocaleString('en'), String(failed), memory.join(', ')];
  } finally {
    await server.stop();
  }
}
