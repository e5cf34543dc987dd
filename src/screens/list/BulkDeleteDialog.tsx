import { useState } from 'react';
import { Alert } from '../../components/Alert.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import { DeleteDialog } from '../DeleteDialog.js';

export interface BulkDialogProps {
  list: ListStore;
  onClose: () => void;
  onDone: () => void;
}

export function BulkDeleteDialog({ list, onClose, onDone }: BulkDialogProps) {
  const { t } = useText();
  // Fixed on opening, so that the number confirmed is the number deleted.
  const [rows] = useState(() => list.selection.rows);
  const ids = rows.filter((row) => list.rightsOn(row).delete).map(({ id }) => id);
  const skipped = rows.length - ids.length;
  return (
    <DeleteDialog entity={list.entity} ids={ids} onClose={onClose} onDeleted={onDone}>
      {skipped > 0 && <Alert tone="info">{t('delete.skipped', { count: skipped })}</Alert>}
    </DeleteDialog>
  );
}
