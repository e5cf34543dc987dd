import { observer } from 'mobx-react-lite';
import { useState } from 'react';
import { flushSync } from 'react-dom';
import { MenuList, type MenuItem } from '../../components/Menu.js';
import type { PanelProps } from '../../components/PopoverButton.js';
import type { DataRow } from '../../model/Backend.js';
import { displayNameOf } from '../../model/displayNameOf.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useLinks } from '../../state/Links.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import { hasDialog, useActions, type ActionRequest } from '../../state/useActions.js';
import { DeleteDialog } from '../DeleteDialog.js';
import { ActionDialog } from './listDialogs.js';

/** One row's actions, and the dialog that follows one. An action's own button leads straight to its dialog. */
export const RowMenu = observer(function RowMenu(props: PanelProps & { list: ListStore; row: DataRow }) {
  const { list, row, anchor, onClose } = props;
  const { entity } = list;
  const { session } = useAdmin();
  const { t } = useText();
  const links = useLinks();
  const [chosen, choose] = useState<ActionRequest>();
  const actions = useActions(entity, choose, () => list.reload()).forRow(row);
  const request = chosen ?? actions.find((action) => action.name && action.name === anchor.dataset.action);
  // The anchor leaves the page when its action no longer applies.
  const [places] = useState(() => [
    anchor.closest('tr')?.querySelector<HTMLElement>('[data-do=open]'),
    anchor.closest<HTMLElement>('.ea-table-scroll'),
  ]);
  const [isDeleting, setDeleting] = useState(false);
  const name = displayNameOf(entity, row);
  const rights = list.rightsOn(row);

  if (request) {
    const refuge = () => places.find((place) => place?.isConnected);
    return <ActionDialog request={request} onClose={onClose} after={() => list.reload()} refuge={refuge} />;
  }
  if (isDeleting) {
    const onDeleted = () => {
      // The dialog has to be gone first, as it gives the focus back to a button that leaves with its row.
      flushSync(onClose);
      anchor.closest<HTMLElement>('.ea-table-scroll')?.focus({ preventScroll: true });
      list.selection.set([row], false);
      void list.reload();
    };
    return (
      <DeleteDialog entity={entity} ids={[row.id]} name={name} onClose={onClose} onDeleted={onDeleted} />
    );
  }

  const items: MenuItem[] = [];
  if (links)
    items.push({
      label: t('list.open'),
      icon: 'chevronRight',
      onSelect: () => links.go(links.record(entity, row.id)),
    });
  if (links && rights.update)
    items.push({ label: t('edit'), icon: 'edit', onSelect: () => links.go(links.edit(entity, row.id)) });
  if (links && session.rightsOf(entity).create) {
    const duplicate = () => links.go(links.create(entity), { state: { duplicateOf: row.id } });
    items.push({ label: t('duplicate'), icon: 'copy', onSelect: duplicate });
  }
  items.push(
    ...actions.map((action, at) => ({
      label: action.label,
      startsGroup: at === 0,
      keepsOpen: hasDialog(action),
      onSelect: () => void action.start(),
    })),
  );
  if (rights.delete) {
    items.push({
      label: t('delete'),
      icon: 'trash',
      isDanger: true,
      startsGroup: true,
      keepsOpen: true,
      onSelect: () => setDeleting(true),
    });
  }
  return <MenuList label={t('list.actions', { name })} anchor={anchor} items={items} onClose={onClose} />;
});
