import type { Input, Model, ModelClass, Row, UserModel } from 'entity-admin/model';
import { afterAll } from 'vitest';
import { PASSWORD, startServer, type TestServerOptions } from '../../support/startServer.js';
import { Actor } from './Actor.js';

let users = 0;

/** A server that lasts for a test file, and short ways to put rows and signed-in users on it. */
export async function startCast(options: TestServerOptions) {
  /** What the server reported to `onError`. */
  const faults: unknown[] = [];
  const app = await startServer({ onError: (error) => faults.push(error), ...options });
  afterAll(() => app.close());

  async function add<T extends Model<string | number>>(model: ModelClass<T>, values: NoInfer<Input<T>>) {
    return (await app.system.create(model, [values]))[0] as Row<T>;
  }

  return {
    ...app,
    faults,
    add,
    visitor: new Actor(app.url),
    /** The row as it is stored now. */
    async stored<T extends Model<string | number>>(model: ModelClass<T>, id: string | number) {
      return (await app.system.get(model, { where: { id } as never }))[0];
    },
    /** A new user, signed in by cookie. */
    async hire<T extends UserModel>(model: ModelClass<T>, groups: string[], values: object = {}) {
      const email = `user${++users}@example.com`;
      const { id } = await add(model, { email, password: PASSWORD, groups, ...values } as Input<T>);
      return Object.assign(await new Actor(app.url).signIn(email, PASSWORD), { id: String(id), email });
    },
  };
}
