import { join } from 'node:path';
import { buildApp } from '../../support/buildApp.js';
import { durablePostgres } from '../durablePostgres.js';
import { figure, printTable } from '../figures.js';
import { CLIENTS, ROUNDS, SECONDS } from '../server/compareServers.js';
import { compiled, inBench, startProcess } from '../startProcess.js';
import { comparePages, PAGE_HEADER } from './comparePages.js';
import { fillOrders, LINES_EACH, ORDERS } from './fillOrders.js';
import { measureTyping } from './measureTyping.js';

export async function benchOrders(folder: string): Promise<void> {
  const [entry, page] = await Promise.all([compiled('ourServer.ts'), buildApp(inBench('orders/main.tsx'))]);
  const cluster = await durablePostgres();
  const [rows, sorted] = [[], []];
  try {
    const databases = { SQLite: join(folder, 'orders.sqlite'), PostgreSQL: await cluster.create('orders') };
    for (const [kind, database] of Object.entries(databases)) {
      await fillOrders(database);
      const server = await startProcess(entry, database, page, 'orders');
      try {
        const pages = await comparePages(kind, server.url);
        rows.push(...pages.rows);
        sorted.push([kind, figure(pages.sortedMs)]);
        if (kind === 'SQLite') await measureTyping(server.url);
      } finally {
        await server.stop();
      }
    }
  } finally {
    await cluster.close();
  }
  const size = `${ORDERS.toLocaleString('en')} orders of ${LINES_EACH} lines`;
  printTable(
    `${size}: requests a second from ${CLIENTS} clients, median of ${ROUNDS} turns of ${SECONDS} s`,
    PAGE_HEADER,
    rows,
  );
  printTable(`${size}: one page sorted by its total, median of ${ROUNDS}`, ['database', 'ms'], sorted);
}
