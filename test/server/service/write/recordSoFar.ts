import { recordChanges } from '../audit.js';
import type { Mutation } from './Mutation.js';

/** Puts a mutation's changes into the history. It is done before each hook too, whose writes must come after them. */
export async function recordSoFar(mutation: Mutation): Promise<void> {
  const { scope, changes, recorded, now } = mutation;
  mutation.recorded = changes.length;
  const fresh = changes
    .slice(recorded)
    .filter(({ action, changedFields }) => action !== 'update' || changedFields.length > 0);
  if (scope.core.audit.changes && fresh.length > 0) await recordChanges(scope, fresh, now);
}
