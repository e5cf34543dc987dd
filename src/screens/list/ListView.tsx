import { observer } from 'mobx-react-lite';
import type { ReactNode } from 'react';
import { EmptyState } from '../../components/EmptyState.js';
import { ErrorBoundary } from '../../components/ErrorBoundary.js';
import { SessionPending } from '../../components/SessionPending.js';
import type { Id } from '../../model/Backend.js';
import { isKeyless } from '../../model/existingTable.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { ListContext } from '../../state/list/useCurrentList.js';
import { useText } from '../../state/messages/useText.js';
import { SelectionActions } from './listDialogs.js';
import { ListTable } from './ListTable.js';
import { ListToolbar } from './ListToolbar.js';
import { Pager } from './Pager.js';
import { SelectionBar } from './SelectionBar.js';

interface ListViewProps {
  list: ListStore;
  actions?: ReactNode;
  onOpen?: ((id: Id) => void) | undefined;
}

export const ListView = observer(function ListView({ list, actions, onOpen }: ListViewProps) {
  const { session, customisations } = useAdmin();
  const { t } = useText();
  if (!session.isReady) return <SessionPending />;
  if (!session.rightsOf(list.entity).read) return <EmptyState icon="lock" title={t('list.forbidden')} />;
  const { toolbar: Toolbar, bulkActions } = customisations.get(list.entity) ?? {};
  const hasActions = Boolean(session.actionsOf(list.entity).length || bulkActions?.length);
  // Before the first tick, so that the selection's bar comes with all its buttons.
  const preload = hasActions ? SelectionActions.preload : undefined;
  const toolbar = <ListToolbar list={list}>{actions}</ListToolbar>;
  return (
    <ListContext value={list}>
      <div className="ea-part ea-list" onPointerEnter={preload} onFocusCapture={preload}>
        <div className="ea-toolbar">
          {Toolbar ? (
            <ErrorBoundary>
              <Toolbar>{toolbar}</Toolbar>
            </ErrorBoundary>
          ) : (
            toolbar
          )}
        </div>
        {/* Before the rows for the keyboard, and below them on screen, so that its arrival moves none. */}
        <SelectionBar list={list} hasActions={hasActions} />
        <ListTable
          list={list}
          label={list.entity.pluralLabel}
          isSelectable={!isKeyless(list.entity)}
          onOpen={onOpen}
        />
        <Pager list={list} hasSizes />
      </div>
    </ListContext>
  );
});
