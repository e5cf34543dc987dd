import { randomBytes } from 'node:crypto';
import type { Assembly } from '../../../test/server/assemble.js';
import { forgetFailures } from '../../../test/server/auth/throttle.js';
import type { ChosenModels } from './chooseModels.js';

export const ADMIN_EMAIL = 'admin@example.com';

/** Makes the first admin where there is no user, and gives the password. A reset also restores a lost admin. */
export async function firstAdmin(
  { core, server: { system } }: Assembly,
  { users, groups }: ChosenModels,
  isReset: boolean,
): Promise<string | undefined> {
  if (!isReset && (await system.count(users)) > 0) return undefined;
  // Letters and digits only, so that a double click in the terminal selects all of it.
  const password = randomBytes(12).toString('hex');
  const [admin] = await system.get(users, { where: { email: ADMIN_EMAIL } });
  if (admin)
    await system.update(users, [
      { id: admin.id, password, groups: [...new Set([...admin.groups, ...groups])] },
    ]);
  else await system.create(users, [{ email: ADMIN_EMAIL, password, groups }]);
  // Someone who has lost a password has often guessed at it until the sign-in made them wait.
  await forgetFailures(core, ADMIN_EMAIL);
  return password;
}
