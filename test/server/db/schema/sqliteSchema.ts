import type { SchemaDialect } from './SchemaDialect.js';

export const sqliteSchema: SchemaDialect = {
  serialKey: 'integer primary key',
};
