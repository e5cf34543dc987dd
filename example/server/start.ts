import { createServer } from 'entity-admin/server';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EmployeeEntity } from '../models/index.js';
import { accounts } from './accounts.js';
import { seed } from './seed.js';
import { serverOptions } from './serverOptions.js';

const inExample = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const port = Number(process.env.PORT || 3000);
if (!Number.isInteger(port) || port < 0 || port > 65_535)
  fail(`PORT must be a number from 0 to 65535, not "${process.env.PORT}".`);

const database = process.env.SQLITE_FILE || inExample('data/staff.sqlite');
mkdirSync(dirname(database), { recursive: true });

const server = await createServer({ ...serverOptions, database, staticDir: inExample('dist') });
if ((await server.system.count(EmployeeEntity)) === 0) await seed(server.system);

const { url } = await server.listen({ port }).catch((error: NodeJS.ErrnoException) => {
  if (error.code === 'EADDRINUSE')
    fail(`Port ${port} is in use. Choose another, as in PORT=${port + 1} npm start.`);
  throw error;
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());

console.log(`
The staff example is at ${url}

${Object.values(accounts)
  .map(({ email, password, role }) => `  ${email.padEnd(24)}${password}  ${role}`)
  .join('\n')}

A page for visitors: ${url}/new-region
GraphiQL, once signed in: ${url}/admin/graphiql
The data is in ${database}. Delete that file to start afresh.`);
