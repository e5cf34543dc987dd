import type { DataRow, Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { Mutation, RowChange } from '../write/Mutation.js';
import { recordSoFar } from '../write/recordSoFar.js';
import { callHook } from './callHook.js';
import { hookModel } from './hookModels.js';

/**
 * Runs the `beforeDelete` hooks that have not run yet, a row's before those of the rows that it cascades to. Gives
 * false where they may have changed these rows, or which rows go, so that those have to be found anew.
 */
export async function beforeDelete(
  mutation: Mutation,
  doomed: ReadonlyMap<EntityInfo, ReadonlyMap<Id, RowChange>>,
): Promise<boolean> {
  const { scope, hookWrites } = mutation;
  const { count } = hookWrites;
  for (const [entity, rows] of doomed) {
    if (!mutation.expectHooks(entity)) continue;
    const listening = scope.core.hooksOf(entity).filter((hooks) => hooks.beforeDelete !== undefined);
    for (const change of listening.length > 0 ? rows.values() : []) {
      // A child's hook may delete its parent, which cascades back to that child.
      if (hookWrites.isDeleting(entity, change.id)) continue;
      if (hookWrites.has(entity, change.id, count)) return false;
      hookWrites.noteDeleting(entity, change.id);
      await recordSoFar(mutation);
      for (const hooks of listening) {
        const row = hookModel(entity, change.before as DataRow);
        await callHook(
          scope,
          `${entity.name}.beforeDelete`,
          (context) => hooks.beforeDelete?.(row, context),
          change,
        );
      }
    }
    if (hookWrites.count > count) return false;
  }
  return true;
}
