import type { RawBuilder } from 'kysely';

/** What a dialect needs of a connection. A connection has a dialect, so a dialect does not know the class. */
export interface Queryable {
  query(statement: RawBuilder<unknown>): Promise<Record<string, unknown>[]>;
  queryText(text: string, parameters?: unknown[]): Promise<Record<string, unknown>[]>;
}
