import { EntityError } from '../../../../src/query/EntityError.js';
import { nestedError } from '../../../../src/query/nestedErrors.js';
import type { HookContext } from '../../hooks.js';
import { SYSTEM } from '../Caller.js';
import { Scope } from '../Scope.js';
import { Contention } from '../write/Contention.js';
import { Refusals, type Place } from '../write/refusals.js';
import { HookCall } from './HookCall.js';

/** How many hooks may run one inside, or because of, another. */
export const MOST_HOOK_DEPTH = 16;

type Run<T> = (context: HookContext<unknown>) => T | Promise<T>;

class TooDeep extends EntityError {
  constructor(trail: readonly string[]) {
    const names = [...new Set(trail)].join(', ');
    super('LIMIT_EXCEEDED', `Hooks may call each other ${MOST_HOOK_DEPTH} deep. These go deeper: ${names}.`, {
      reason: {},
    });
  }
}

const faults = new WeakSet<object>();
const refusedCalls = new WeakSet<EntityError>();

/** Whether the app's own code threw this. It may look like an error of our database, and be one of some other. */
export const isHookFault = (error: unknown): boolean => faults.has(error as object);

/** Notes that the service has refused a write that a hook asked for. */
export const noteRefusedCall = (error: EntityError): void => void refusedCalls.add(error);

/** A `reason` makes the screens show the message as it is, and keeps the form from taking a conflict for a stale version. */
function inOwnWords(error: EntityError): EntityError {
  const { code, message, problems, fields, rowPath, reason = {}, cause } = error;
  if (!refusedCalls.has(error)) return new EntityError(code, message, { problems, rowPath, reason, cause });
  // Its problems are about another row's fields, so they must not be shown at this row's.
  const unsaid = Object.values(fields).flatMap((texts) => texts.filter((text) => !message.includes(text)));
  return new EntityError(code, [message, ...unsaid].join(' '), { reason, cause: error });
}

/** Runs the app's code as the last hook of `trail`, in the transactions of `scope`. */
export async function runHook<T>(scope: Scope, trail: readonly string[], run: Run<T>): Promise<T> {
  if (trail.length > MOST_HOOK_DEPTH) throw new TooDeep(trail);
  const { core, caller, transactions, circumstances } = scope;
  const { user, userEntity } = caller;
  const hook = new HookCall(trail, circumstances.hookWrites, core.onError);
  const { service } = new Scope(core, { ...SYSTEM, user, userEntity }, { transactions, hook });
  return core.platform.ambient.run({ transactions, hook }, () =>
    hook.run(() => run({ database: service, user })),
  );
}

/**
 * Runs a hook or an action for the row at `place` of a mutation, whose scope this is. `name` is for error messages,
 * as in `Order.afterSave`.
 */
export async function callHook<T>(scope: Scope, name: string, run: Run<T>, place: Place): Promise<T> {
  const trail = [...(scope.hook?.trail ?? []), name];
  try {
    return await runHook(scope, trail, run);
  } catch (error) {
    // Only the app's author can mend it, so they hear of it too.
    if (error instanceof TooDeep && trail.length === 1) scope.core.onError(error);
    if (error instanceof TooDeep || error instanceof Contention) throw error;
    if (error instanceof EntityError) {
      const refusal = nestedError(inOwnWords(error), place.path ?? [], place.index);
      throw new Refusals(refusal, [refusal]);
    }
    const fault = error instanceof Object ? error : new Error(`${name} threw ${String(error)}.`);
    faults.add(fault);
    throw fault;
  }
}
