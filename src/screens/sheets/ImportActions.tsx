import { observer } from 'mobx-react-lite';
import { Button } from '../../components/Button.js';
import { useText } from '../../state/messages/useText.js';
import type { ImportStore } from '../../state/sheets/ImportStore.js';

export interface ImportActionsProps {
  store: ImportStore;
  onConfirm: () => void;
  onClose: () => void;
}

/** The buttons of each step. Each has its own key, so that a double click or a held Enter cannot reach the next step's. */
export const ImportActions = observer(function ImportActions({
  store,
  onConfirm,
  onClose,
}: ImportActionsProps) {
  const { t } = useText();
  const result = store.result.get();
  if (store.isBusy) {
    return (
      <Button key="stop" className="ea-sheet-stop" onClick={() => store.task.stop()}>
        {t('import.stop')}
      </Button>
    );
  }
  if (result?.isWritten) {
    return (
      <Button key="done" variant="primary" onClick={onClose}>
        {t('import.done')}
      </Button>
    );
  }
  if (result) {
    const count = result.created + result.updated;
    const isBlocked =
      store.task.running !== undefined || count === 0 || (result.bad > 0 && !store.skipsBadRows.get());
    return (
      <>
        <Button key="back" onClick={() => store.result.set(undefined)}>
          {t('import.back')}
        </Button>
        <Button
          key="confirm"
          variant="primary"
          disabled={isBlocked}
          onClick={({ detail }) => detail < 2 && onConfirm()}
        >
          {t('import.confirm', { count })}
        </Button>
      </>
    );
  }
  if (!store.draft.get()) return <Button onClick={onClose}>{t('cancel')}</Button>;
  return (
    <>
      <Button key="another" onClick={() => store.startOver()}>
        {t('import.another')}
      </Button>
      <Button key="preview" variant="primary" disabled={!store.isReady} onClick={() => void store.preview()}>
        {t('import.preview')}
      </Button>
    </>
  );
});
