import { randomBytes } from 'node:crypto';
import type { Assembly } from '../../../test/server/assemble.js';
import { forgetFailures } from '../../../test/server/auth/throttle.js';
import type { ModelClass } from '../../model/Model.js';
import type { UserModel } from '../../model/UserModel.js';
import type { ChosenModels } from './chooseModels.js';

export interface SignIn {
  email: string;
  password: string;
}

/** An address signs in one user only, and an existing table of users may well have admin@example.com. */
async function freeEmail({ core, server: { system } }: Assembly, users: ModelClass): Promise<string> {
  const others = core.userEntities
    .map(({ modelClass }) => modelClass as ModelClass<UserModel>)
    .filter((model) => model !== users);
  for (let number = 1; ; number++) {
    const email = `admin${number > 1 ? number : ''}@example.com`;
    const where = { email: { equal: email, ignoreCase: true } };
    const counts = await Promise.all(others.map((model) => system.count(model, { where })));
    if (counts.every((count) => count === 0)) return email;
  }
}

/** Makes the first admin where there is no user. A reset gives a new password, and also restores a lost admin. */
export async function firstAdmin(
  assembly: Assembly,
  { users, groups }: ChosenModels,
  isReset: boolean,
): Promise<SignIn | undefined> {
  const { system } = assembly.server;
  if (!isReset && (await system.count(users)) > 0) return undefined;
  const email = await freeEmail(assembly, users);
  // Letters and digits only, so that a double click in the terminal selects all of it.
  const password = randomBytes(12).toString('hex');
  const [admin] = await system.get(users, { where: { email } });
  if (admin)
    await system.update(users, [
      { id: admin.id, password, groups: [...new Set([...admin.groups, ...groups])] },
    ]);
  else await system.create(users, [{ email, password, groups }]);
  // Someone who has lost a password has often guessed at it until the sign-in made them wait.
  await forgetFailures(assembly.core, email);
  return { email, password };
}
