import { observer } from 'mobx-react-lite';
import type { ComponentType, ReactNode } from 'react';
import type { DataRow } from '../model/Backend.js';
import { describe } from '../model/EntityInfo.js';
import type { AnyModel, ModelClass } from '../model/Model.js';
import { stateOf } from '../model/ModelState.js';
import type { Action } from '../security/aclsOf.js';
import { useAdmin } from '../state/AdminContext.js';
import type { SessionStore } from '../state/SessionStore.js';

export interface CanProps {
  action: Action;
  /** A class asks about any of its rows, and a stored model about that row. */
  model: ModelClass | AnyModel;
  /** Shown to a user who cannot. */
  fallback?: ReactNode;
  children?: ReactNode;
}

function isAllowed(session: SessionStore, action: Action, model: CanProps['model']): boolean {
  if (typeof model === 'function') return session.rightsOf(describe(model))[action];
  const state = stateOf(model);
  const { entity } = state;
  if (!session.rightsOf(entity)[action]) return false;
  if (action === 'read' || action === 'create' || !state.isStored) return true;
  // Rules are about the stored row, not about edits that have yet to be saved.
  const stored = entity.fields
    .filter(({ name }) => state.loaded.has(name))
    .map(({ name }) => [name, state.baselineOf(name) ?? null]);
  return (state.rights ?? session.rightsOn(entity, Object.fromEntries(stored) as DataRow))[action];
}

/**
 * Shows its children only to a user who may do the action. It shows nothing while the user loads.
 *
 * @example
 * <Can action="delete" model={project}><Button onClick={remove}>Delete</Button></Can>
 */
export const Can: ComponentType<CanProps> = observer(function Can({ action, model, fallback, children }) {
  const { session } = useAdmin();
  if (!session.isReady) return null;
  return isAllowed(session, action, model) ? children : fallback;
});
