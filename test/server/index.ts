export { createServer } from './createServer.js';
export { hooks } from './hooks.js';
export type { HookContext, Hooks, ModelHooks, SaveContext } from './hooks.js';
export type { Migration } from './Migration.js';
export type { RequestContext, Route, SchemaExtension, ServerOptions } from './options.js';
export type { Server } from './Server.js';
