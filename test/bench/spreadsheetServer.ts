/** The server of the spreadsheet benchmark, in a process of its own so that its memory can be measured. */
import { Contact, Member, models, Team } from '../fixtures/sheets/models.js';
import { createServer } from '../server/index.js';

const [database = ':memory:', fill = '0', staticDir] = process.argv.slice(2);
const server = await createServer({ models, database, audit: fill === '0', ...(staticDir && { staticDir }) });
const { system } = server;

if ((await system.count(Member)) === 0) {
  await system.create(Member, [{ email: 'admin@example.com', password: 'demo-password', groups: ['Admin'] }]);
  await system.create(
    Team,
    Array.from({ length: 50 }, (_, at) => ({ name: `Team ${at}` })),
  );
}
for (let from = 0; from < Number(fill); from += 10_000) {
  const rows = Array.from({ length: Math.min(10_000, Number(fill) - from) }, (_, at) => ({
    name: `Müller, Zoë ${at}`,
    code: `C${from + at}`,
    postcode: '00530',
    balance: `${at}.50`,
    born: '1999-12-25',
    status: 'WON',
    teamId: 1 + (at % 50),
  }));
  await system.create(Contact, rows);
}

process.on('message', () => process.send?.(process.resourceUsage().maxRSS / 1024));
process.on('disconnect', () => void server.close().then(() => process.exit()));
process.send?.((await server.listen({ port: 0 })).url);
