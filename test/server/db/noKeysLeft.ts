import type { EntityError } from '../../../src/query/EntityError.js';
import { overLimit } from '../errors.js';

/** GraphQL's Int and PostgreSQL's integer both have 32 bits. */
export const LAST_KEY = 2 ** 31 - 1;

export const noKeysLeft = (table: string): EntityError =>
  overLimit(`${table} has used its last key, ${LAST_KEY}. Give the new row a free id.`);
