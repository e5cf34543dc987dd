import { sql } from 'kysely';
import { EntityError } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';

export class Throttled extends EntityError {
  constructor(readonly retryAfterSeconds: number) {
    super(
      'LIMIT_EXCEEDED',
      `Too many wrong passwords. Try again in ${Math.ceil(retryAfterSeconds / 60)} min.`,
    );
  }
}

/**
 * Runs a password check for a name, unless that name has failed too often. An attempt counts as failed until it has
 * passed, so that a burst of guesses cannot all start before the first is counted. Unknown names count like known ones.
 */
export async function throttled<T>(
  core: Core,
  login: string,
  attempt: () => Promise<T | undefined>,
): Promise<T | undefined> {
  const database = core.keeperOf();
  // Then there are no users either.
  if (!database) return attempt();
  const digest = core.platform.digest(login);
  const now = Date.now();
  const [record] = await database.atomically(async (transaction) => {
    await transaction.query(sql`delete from _sign_in_failures where expires <= ${now}`);
    return transaction.query(
      sql`insert into _sign_in_failures (digest, failures, expires) values (${digest}, 1, ${Math.ceil(now + core.signIn.failureSeconds * 1000)}) on conflict (digest) do update set failures = _sign_in_failures.failures + 1 returning failures, expires`,
    );
  });
  if (Number(record?.failures) > core.signIn.failures)
    throw new Throttled(Math.ceil((Number(record?.expires) - now) / 1000));
  const result = await attempt();
  if (result !== undefined) await forgetFailures(core, login);
  return result;
}

export async function forgetFailures(core: Core, login: string): Promise<void> {
  const digest = core.platform.digest(login);
  await core
    .keeperOf()
    ?.atomically((transaction) =>
      transaction.query(sql`delete from _sign_in_failures where digest = ${digest}`),
    );
}
