import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import { SessionPending } from '../../components/SessionPending.js';
import type { Id } from '../../model/Backend.js';
import type { ModelClass } from '../../model/Model.js';
import { useAdmin } from '../../state/AdminContext.js';
import { DetailPage } from './DetailPage.js';

export interface EntityDetailProps {
  model: ModelClass;
  id: Id;
  /** Called once the user has deleted the row. Default: go to the list, where there is one. */
  onDeleted?: () => void;
}

/**
 * One row with its fields, related lists, history and actions.
 *
 * @example
 * <EntityDetail model={Project} id={projectId} />
 */
export const EntityDetail: ComponentType<EntityDetailProps> = observer(function EntityDetail({
  model,
  ...props
}) {
  const { registry, session } = useAdmin();
  return session.isReady ? <DetailPage entity={registry.of(model)} {...props} /> : <SessionPending />;
});
