import type { ModelClass } from 'entity-admin/model';
import { inject } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { isPostgres } from './createDatabase.js';

/** Whether this run is one of the `mapped` projects', in which every entity has a `table`. */
export const isMapped = inject('isMapped') === true;

/** An entity's table, for SQL that a test runs in every project. */
export const tableOf = (model: ModelClass): string =>
  describe(model).options.table ?? `"${describe(model).name}"`;

/** One of the server's own tables, such as `_audit`. */
export const ownTable = (name: string): string => (isMapped && isPostgres ? `entity_admin.${name}` : name);
