import assert from 'node:assert/strict';
import { median } from '../figures.js';
import { compiled, inBench, startProcess } from '../startProcess.js';
import { load, post, signedIn, type Target } from './load.js';
import { WORKLOADS, type Workload } from './workloads.js';

export const CLIENTS = 10;
export const ROUNDS = 5;
export const SECONDS = 1;
/** V8 needs some thousands of requests to optimise a server's code. */
const WARM_UP_SECONDS = 6;

/** Requests a second, by server. */
export type Rates = Record<string, number>;

/** Every value in an answer, as text, so that servers with different envelopes can be compared. */
function valuesIn(value: unknown): string[] {
  return typeof value === 'object' && value !== null
    ? Object.values(value).flatMap(valuesIn)
    : [String(value)];
}

async function measure(workload: Workload, targets: Record<string, Target>, sales: number): Promise<Rates> {
  const bodyFor = (name: string) => (n: number) => ({
    query: name === 'remult' ? workload.remult : workload.ours,
    variables: workload.variables(n, sales),
  });
  const answers = [];
  for (const [name, target] of Object.entries(targets))
    answers.push(valuesIn(JSON.parse(await post(target, bodyFor(name)(0)))));
  for (const answer of answers)
    assert.deepEqual(answer, answers[0], `The servers disagree on "${workload.name}".`);

  const rounds: Record<string, number[]> = {};
  // The first round warms up, and is left out.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [name, target] of Object.entries(targets)) {
      const { perSecond, failures } = await load(
        target,
        bodyFor(name),
        CLIENTS,
        round > 0 ? SECONDS : WARM_UP_SECONDS,
      );
      if (failures.length > 0) throw failures[0];
      if (round > 0) (rounds[name] ??= []).push(perSecond);
    }
  }
  return Object.fromEntries(Object.entries(rounds).map(([name, rates]) => [name, median(rates)]));
}

/** The three servers take turns on one database. The bare handler has only the list. */
export async function compareServers(database: string, sales: number): Promise<Map<string, Rates>> {
  const server = await compiled('ourServer.ts');
  const [ours, remult, bare] = await Promise.all([
    startProcess(server, database),
    startProcess(inBench('peers/remultServer.js'), database),
    startProcess(inBench('peers/bareServer.js'), database),
  ]);
  try {
    const both = { ours: await signedIn(ours.url), remult };
    const rates = new Map<string, Rates>();
    for (const workload of WORKLOADS) {
      rates.set(
        workload.name,
        await measure(workload, workload === WORKLOADS[0] ? { ...both, bare } : both, sales),
      );
    }
    return rates;
  } finally {
    await Promise.all([ours, remult, bare].map((server) => server.stop()));
  }
}
