import { sql } from 'kysely';
import type { Id } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { isStorable } from '../../../src/model/fieldTypes/text.js';
import { problem } from '../../../src/model/problems.js';
import { EntityError, type Problem } from '../../../src/query/EntityError.js';
import { foldCase } from '../../../src/query/text.js';
import type { Core } from '../Core.js';
import type { Connection } from '../db/Database.js';
import { signInNeeded } from '../errors.js';
import { SYSTEM } from '../service/Caller.js';
import { planOf } from '../service/Plan.js';
import { Scope } from '../service/Scope.js';
import { readOnly } from '../service/write/refusals.js';
import { checkPassword } from '../service/write/validateDrafts.js';
import { writeRows } from '../service/writes.js';
import { Table } from '../sql/Table.js';
import { LOGIN } from '../storage/StorageMapping.js';
import { keepingSession, startSession, type Account } from './sessions.js';
import { throttled } from './throttle.js';

/** An existing table may hold one address in two spellings. Neither signs in, as it could be the wrong one. */
async function accountIn(
  core: Core,
  connection: Connection,
  entity: EntityInfo,
  login: string,
  lock = '',
): Promise<Account | undefined> {
  const table = new Table(core.tableOf(entity));
  const [row, other] = await connection.query(
    sql`select ${table.selected('id')} as _id, ${table.selected('password')} as _hash from ${table.source} where ${table.column(LOGIN)} = ${login} ${sql.raw(lock)}`,
  );
  return typeof row?._hash === 'string' && !other
    ? { entity, id: table.decode('id', row._id) as Id, hash: row._hash }
    : undefined;
}

function verify(core: Core, login: string, password: string): Promise<Account | undefined> {
  return throttled(core, login, async () => {
    const lookups = isStorable(login)
      ? core.userEntities.map((entity) => accountIn(core, core.databaseOf(entity), entity, login))
      : [];
    const account = (await Promise.all(lookups)).find(Boolean);
    if (account) return (await core.platform.verifyPassword(account.hash, password)) ? account : undefined;
    // Hashing takes as long as verifying, so the time does not tell whether the address is known.
    await core.platform.hashPassword(password);
    return undefined;
  });
}

const wrongCredentials = () =>
  new EntityError('UNAUTHENTICATED', 'The email address or the password is wrong.');

/** Gives the token of a new session. */
export async function signIn(
  core: Core,
  username: unknown,
  password: unknown,
  seconds: number,
): Promise<string> {
  if (typeof username !== 'string' || typeof password !== 'string') {
    throw new EntityError('BAD_QUERY', 'Signing in needs a `username` and a `password`, both as text.');
  }
  const login = foldCase(username.trim());
  const account = await verify(core, login, password);
  if (!account) throw wrongCredentials();
  const { entity, hash } = account;
  const [database, keeper = database] = [core.databaseOf(entity), core.keeperOf(entity)];
  return keeper.atomically(async (transaction) => {
    const lock = core.tableOf(entity).lockRows;
    // The password may have been changed while it was being verified.
    if (keeper === database && (await accountIn(core, transaction, entity, login, lock))?.hash !== hash)
      throw wrongCredentials();
    return startSession(core, transaction, account, Math.ceil(Date.now() + seconds * 1000));
  });
}

function refuse(field: string, problems: Problem[]): void {
  if (problems[0])
    throw new EntityError('VALIDATION', problems[0].message, { problems: { [field]: problems } });
}

/** Changes the caller's own password, and ends their other sessions. */
export async function changePassword(
  scope: Scope,
  token: string | undefined,
  currentPassword: unknown,
  newPassword: unknown,
): Promise<void> {
  const { core, caller } = scope;
  const { user, userEntity } = caller;
  if (!user || !userEntity || !token) throw signInNeeded();
  if (typeof currentPassword !== 'string' || typeof newPassword !== 'string') {
    throw new EntityError(
      'BAD_QUERY',
      'Changing a password needs `currentPassword` and `newPassword`, both as text.',
    );
  }
  refuse('newPassword', checkPassword(scope, newPassword));
  const account = await verify(core, foldCase((user as { email?: string }).email ?? ''), currentPassword);
  refuse('currentPassword', account ? [] : [problem('problem.wrongPassword')]);
  if (core.tableOf(userEntity).bounds?.update === false) throw readOnly(userEntity);
  // No ACL is needed, but the audit trail still names the user.
  const unbound = new Scope(core, { ...SYSTEM, user, userEntity });
  try {
    await unbound.atomically(userEntity, (inside, transaction) =>
      keepingSession(core, transaction, token, () =>
        writeRows(inside, 'update', planOf(userEntity, { fields: [] }), [
          { id: user.id, password: newPassword },
        ]),
      ),
    );
  } catch (error) {
    if (error instanceof EntityError) refuse('newPassword', error.problems.password ?? []);
    throw error;
  }
}
