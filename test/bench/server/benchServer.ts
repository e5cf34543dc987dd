import { join } from 'node:path';
import { durablePostgres } from '../durablePostgres.js';
import { figure, printTable, verdict } from '../figures.js';
import { fillDatabase } from '../fillDatabase.js';
import { CLIENTS, compareServers, ROUNDS, SECONDS, type Rates } from './compareServers.js';
import { soak, SOAK_HEADER } from './soak.js';

const SIZES = [100_000, 1_000_000];

function report(kind: string, [small, large]: Map<string, Rates>[]): void {
  const rows = [small, large].flatMap((rates, at) =>
    [...rates].map(([work, { ours, remult, bare }]) => [
      work,
      SIZES[at].toLocaleString('en'),
      figure(ours),
      figure(remult),
      verdict(ours / remult, { atLeast: 1.5 }),
      bare ? `${figure(bare)}: ${verdict(bare / ours, { atMost: 2 })}` : '',
      at > 0 ? `${(small.get(work)!.ours / ours).toFixed(1)}×` : '',
    ]),
  );
  printTable(
    `${kind}: requests a second from ${CLIENTS} clients, median of ${ROUNDS} turns of ${SECONDS} s`,
    [
      'work',
      'rows',
      'entity-admin',
      'Remult',
      'against Remult',
      'bare handler, and its lead',
      'our time with 10× the rows',
    ],
    rows,
  );
}

export async function benchServer(folder: string, kind: 'SQLite' | 'PostgreSQL'): Promise<void> {
  const cluster = kind === 'PostgreSQL' ? await durablePostgres() : undefined;
  try {
    const results = [];
    const soaked = [];
    for (const sales of SIZES) {
      const database = (await cluster?.create(`sales${sales}`)) ?? join(folder, `sales${sales}.sqlite`);
      await fillDatabase(database, sales);
      results.push(await compareServers(database, sales));
      if (sales === SIZES[0]) soaked.push(await soak(database, sales));
    }
    report(kind, results);
    printTable(
      `${kind}: 50 clients for a minute on ${SIZES[0].toLocaleString('en')} rows`,
      SOAK_HEADER,
      soaked,
    );
  } finally {
    await cluster?.close();
  }
}
