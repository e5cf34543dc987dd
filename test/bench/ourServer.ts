// The reference server with its defaults, audit trail included.
import { createServer } from 'entity-admin/server';
import { models } from './models.js';
import { orderModels } from './orders/models.js';

const [database, staticDir, part] = process.argv.slice(2);
const server = await createServer({ models: part === 'orders' ? orderModels : models, database, staticDir });
process.on('message', () => process.send?.(process.memoryUsage()));
process.on('disconnect', () => process.exit());
process.send?.((await server.listen()).url);
