import { inject } from 'vitest';

/** Not on the search path, so SQL that forgets the schema fails. */
export const SCHEMA = inject('postgresUrl') ? 'legacy' : undefined;

/** All other entities have no version column. */
const WITH_VERSION = ['Tag', 'Folder', 'Team', 'ConformanceTopic'];

const snakeCase = (name: string) => name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();

export const qualified = (name: string): string => (SCHEMA ? `${SCHEMA}.${name}` : name);

export const tableName = (entity: string): string => `tbl_${snakeCase(entity)}`;

/** Even a field of one word gets a column of another name. */
export const columnName = (entity: string, field: string): string =>
  `${snakeCase(entity)}_${snakeCase(field)}`;

/** The options of `@entity` that put it on its table. */
export const mappingOf = (entity: string) => ({
  table: qualified(tableName(entity)),
  columns: {
    id: `${snakeCase(entity)}_pk`,
    created: 'created_at',
    modified: 'updated_at',
    owner: 'created_by',
    ...(WITH_VERSION.includes(entity) && { _version: 'lock_version' }),
  },
});
