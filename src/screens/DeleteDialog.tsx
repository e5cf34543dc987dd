import type { ReactNode } from 'react';
import { Alert } from '../components/Alert.js';
import { Button } from '../components/Button.js';
import { Dialog } from '../components/Dialog.js';
import type { Id } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { EntityError } from '../query/EntityError.js';
import { useAdmin } from '../state/AdminContext.js';
import { isolate } from '../state/messages/isolate.js';
import { useText } from '../state/messages/useText.js';
import { useLabels } from '../state/useLabels.js';
import { useTask } from '../state/useTask.js';

interface DeleteDialogProps {
  entity: EntityInfo;
  /** Exactly the rows that go. */
  ids: readonly Id[];
  /** The name of a single row. Without it, the rows are counted. */
  name?: string;
  onClose: () => void;
  onDeleted: () => void;
  children?: ReactNode;
}

/** Asks before deleting, says what goes with the rows, and stays open to say why the backend refused. */
export function DeleteDialog({ entity, ids, name, onClose, onDeleted, children }: DeleteDialogProps) {
  const { dataSource, registry, session, notices } = useAdmin();
  const { t, errorText } = useText();
  const { isBusy, error, run } = useTask();
  const count = ids.length;
  // Of many rows, the user has to know which one to untick.
  const refused = count > 1 && error instanceof EntityError ? ids[error.index ?? -1] : undefined;
  const labelOf = useLabels(entity, refused === undefined ? [] : [refused]);
  const cascades = registry
    .referencesTo(entity)
    .filter((reference) => reference.onDelete === 'cascade' && !registry.isJoin(reference.entity))
    .filter((reference) => session.rightsOf(reference.entity).read)
    .map((reference) => reference.entity.pluralLabel);
  const entities = [...new Set(cascades)].join(', ');

  // A request cannot be called back, and its outcome has to be seen.
  const cancel = () => isBusy || onClose();
  const remove = async () => {
    await dataSource.delete(entity, ids);
    notices.show(name === undefined ? t('delete.doneMany', { count }) : t('delete.done', { name }));
    onDeleted();
  };
  return (
    <Dialog
      title={name === undefined ? t('delete.titleMany', { count }) : t('delete.title', { name })}
      onClose={cancel}
      footer={
        <>
          <Button data-autofocus onClick={cancel}>
            {t('cancel')}
          </Button>
          <Button variant="danger" isBusy={isBusy} disabled={count === 0} onClick={() => run(remove)}>
            {t('delete')}
          </Button>
        </>
      }
    >
      <div className="ea-stack">
        <p className="ea-muted">
          {cascades.length > 0
            ? `${t('delete.cascade', { entities })} ${t('delete.text')}`
            : t('delete.text')}
        </p>
        {children}
        {error !== undefined && (
          <Alert>
            {refused !== undefined && <b>{`${isolate(labelOf(refused))}: `}</b>}
            {errorText(error)}
          </Alert>
        )}
      </div>
    </Dialog>
  );
}
