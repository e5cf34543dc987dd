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
import { useCustomActions } from '../../state/useCustomActions.js';
import { DeleteDialog } from '../DeleteDialog.js';

/** One row's actions, and the confirmation that follows its Delete. */
export const RowMenu = observer(function RowMenu(props: PanelProps & { list: ListStore; row: DataRow }) {
  const { list, row, anchor, onClose } = props;
  const { entity } = list;
  const { session } = useAdmin();
  const { t } = useText();
  const links = useLinks();
  const actions = useCustomActions(entity, () => list.reload());
  const [isDeleting, setDeleting] = useState(false);
  const name = displayNameOf(entity, row);
  const rights = list.rightsOn(row);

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
    ...actions
      .forRow(row)
      .map(({ label, run }, at) => ({ label, startsGroup: at === 0, onSelect: () => void run() })),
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
