import { join } from 'node:path';
import { buildApp } from '../../support/buildApp.js';
import { launchBrowser } from '../../support/launchBrowser.js';
import { figure, median, printTable, verdict } from '../figures.js';
import { fillDatabase } from '../fillDatabase.js';
import { compiled, inBench, startProcess } from '../startProcess.js';
import { measureAdmin, measurePlainForm } from './measureAdmin.js';

const ROUNDS = 5;

const WORK = [
  ['kilobytes', 'JavaScript up to the first list, gzip kB', 0.62],
  ['coldLoad', 'cold load of 100 rows, ms', 0.4],
  ['nextPage', 'next page, ms', 0.15],
  ['tick', 'ticking a row, ms', 0.33],
  ['keystroke', 'a keystroke among 60 fields, ms', 0.5],
  ['requests', 'data requests for a page', 0.34],
] as const;

export async function benchBrowser(folder: string): Promise<void> {
  const database = join(folder, 'browser.sqlite');
  await fillDatabase(database, 100_000);
  const server = await compiled('ourServer.ts');
  const ours = await startProcess(server, database, await buildApp(inBench('browser/main.tsx')));
  const theirs = await startProcess(server, database, await buildApp(inBench('peers/reactAdmin/main.jsx')));
  const browser = await launchBrowser();
  try {
    const rounds = [];
    const floor = [];
    for (let round = 0; round < ROUNDS; round++) {
      rounds.push([
        await measureAdmin(browser, {
          url: ours.url,
          listPath: '/Sale?size=100&sort=id',
          formPath: '/Survey/1/edit',
        }),
        await measureAdmin(browser, { url: theirs.url, listPath: '/#/sales', formPath: '/#/surveys/1' }),
      ]);
      floor.push(await measurePlainForm(browser));
    }
    const rows = WORK.map(([key, work, atMost]) => {
      const [own, peer] = [0, 1].map((side) => median(rounds.map((round) => round[side][key])));
      return [work, figure(own), figure(peer), verdict(own / peer, { atMost })];
    });
    printTable(
      `Chromium ${browser.version()}: median of ${ROUNDS} visits each`,
      ['work', 'entity-admin', 'react-admin', 'ratio'],
      rows,
    );
    console.log(`\nA keystroke in a plain HTML form of 60 fields: ${figure(median(floor))} ms`);
  } finally {
    await Promise.all([browser.close(), ours.stop(), theirs.stop()]);
  }
}
