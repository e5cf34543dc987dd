import type { SchemaDialect } from './SchemaDialect.js';

export const postgresSchema: SchemaDialect = {
  serialKey: 'bigint generated always as identity primary key',
};
