export { createServer } from './createServer.js';
export type { Migration } from './Migration.js';
export type { RequestContext, Route, SchemaExtension, ServerOptions } from './options.js';
export type { Server } from './Server.js';
