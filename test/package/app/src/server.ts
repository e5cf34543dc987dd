import { createServer } from 'entity-admin/server';
import { models, Note, User } from './models.js';

const server = await createServer({ models, database: ':memory:', staticDir: 'dist' });
await server.system.create(User, [
  { email: 'admin@example.com', password: 'demo-password', groups: ['Admin'] },
]);
await server.system.create(Note, [{ title: 'Buy milk' }, { title: 'Water the plants' }]);
console.log((await server.listen({ port: 0 })).url);
