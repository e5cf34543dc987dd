import type { HookContext } from '../../hooks.js';
import { SYSTEM } from '../Caller.js';
import { Scope } from '../Scope.js';

/**
 * Runs a hook or an action inside the scope's transaction. `name` is for error messages, as in `Order.afterSave`.
 */
export function callHook<T>(
  scope: Scope,
  _name: string,
  run: (context: HookContext<unknown>) => T | Promise<T>,
): Promise<T> {
  const { core, caller } = scope;
  const { user, userEntity } = caller;
  const inside = new Scope(core, { ...SYSTEM, user, userEntity }, scope.asSystem.circumstances);
  return inside.hosting(async () => run({ database: inside.service, user }));
}
