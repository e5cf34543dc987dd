/** The server of the spreadsheet benchmark, in a process of its own so that its memory can be measured. */
import { existsSync, readFileSync } from 'node:fs';
import { Member, models, Team } from '../fixtures/sheets/models.js';
import { createServer } from '../server/index.js';

const [database = ':memory:', staticDir] = process.argv.slice(2);
const server = await createServer({ models, database, ...(staticDir && { staticDir }) });
const { system } = server;

if ((await system.count(Member)) === 0) {
  await system.create(Member, [{ email: 'admin@example.com', password: 'demo-password', groups: ['Admin'] }]);
  await system.create(
    Team,
    Array.from({ length: 50 }, (_, at) => ({ name: `Team ${at}` })),
  );
}

process.on('message', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // On Linux, maxRSS starts at the size of the parent process.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? maxRSS);
  process.send?.({ peak: Math.round(kilobytes / 1024), cpu: (userCPUTime + systemCPUTime) / 1e6 });
});
process.on('disconnect', () => void server.close().then(() => process.exit()));
process.send?.((await server.listen({ port: 0 })).url);
