import { badQuery } from '../../../src/query/EntityError.js';
import { presentStatements } from './presentStatements.js';
import { Recording, type SqlStatement } from './Recording.js';
import type { ScrubOptions } from './scrub.js';

/**
 * The statement that a query would start with. It is not run, so there are no rows to load navigations for.
 * Undefined where the query needs no SQL, as for a user who may read nothing.
 *
 * @example
 * const statement = await previewSql(() => server.as(user).get(Project, { where: { status: 'OPEN' } }));
 */
export async function previewSql(
  query: () => unknown,
  options: ScrubOptions = {},
): Promise<SqlStatement | undefined> {
  const statements: SqlStatement[] = [];
  const recording = new Recording((statement) => {
    statements.push(statement);
    throw badQuery('previewSql runs no SQL.');
  });
  await recording.during(query).catch((error: unknown) => {
    if (statements.length === 0) throw error;
  });
  if (statements.some(({ inTransaction }) => inTransaction))
    throw new TypeError(
      'previewSql takes a query outside a transaction. To see the SQL of a write, use recordSql.',
    );
  return presentStatements(statements, options)[0];
}
