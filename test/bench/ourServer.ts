// The reference server with its defaults, audit trail included.
import { createServer } from 'entity-admin/server';
import { models } from './models.js';

const [database, staticDir] = process.argv.slice(2);
const server = await createServer({ models, database, staticDir });
process.on('message', () => process.send?.(process.memoryUsage()));
process.on('disconnect', () => process.exit());
process.send?.((await server.listen()).url);
