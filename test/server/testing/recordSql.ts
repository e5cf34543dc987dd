import { presentStatements } from './presentStatements.js';
import { Recording, type SqlStatement } from './Recording.js';
import type { ScrubOptions } from './scrub.js';

/**
 * The SQL that a block causes, on any connection of any server in this process. An HTTP request is part of the block
 * if it carries `headers`, which hold the recording's id.
 *
 * @example
 * const statements = await recordSql(({ headers }) => fetch(`${url}/api/entity/Project`, { headers }));
 * expect(statements).toMatchSnapshot();
 */
export async function recordSql(
  block: (recording: { headers: Record<string, string> }) => unknown,
  options: ScrubOptions = {},
): Promise<SqlStatement[]> {
  const statements: SqlStatement[] = [];
  const recording = new Recording((statement) => statements.push(statement));
  await recording.during(() => block({ headers: recording.headers }));
  return presentStatements(statements, options);
}
