import { observer } from 'mobx-react-lite';
import { useEffect, useRef, useState } from 'react';
import { Alert } from '../../components/Alert.js';
import { Dialog } from '../../components/Dialog.js';
import { Icon } from '../../components/Icon.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { ImportStore } from '../../state/sheets/ImportStore.js';
import { ColumnsStep } from './ColumnsStep.js';
import { FileStep } from './FileStep.js';
import { ImportActions } from './ImportActions.js';
import { Progress } from './Progress.js';
import { ResultStep } from './ResultStep.js';
import { useFileDrop } from './useFileDrop.js';

export interface ImportDialogProps {
  entity: EntityInfo;
  onClose: () => void;
  /** Called when rows may have been written. The dialog stays open to show its result. */
  onImported: () => void;
}

const Step = observer(function Step({ store }: { store: ImportStore }) {
  const { t, locale } = useText();
  const { running } = store.task;
  const isOver = useFileDrop(store);
  const [draft, result] = [store.draft.get(), store.result.get()];
  if (running && running.name !== 'reading') {
    const detail = running.progress?.toLocaleString(locale, { style: 'percent' });
    return <Progress label={t(`import.${running.name}`)} share={running.progress} detail={detail} />;
  }
  if (result) return <ResultStep store={store} result={result} />;
  return draft ? <ColumnsStep store={store} draft={draft} /> : <FileStep store={store} isOver={isOver} />;
});

export const ImportDialog = observer(function ImportDialog({
  entity,
  onClose,
  onImported,
}: ImportDialogProps) {
  const admin = useAdmin();
  const { t, errorText } = useText();
  const [store] = useState(() => new ImportStore(admin, entity));
  useEffect(() => () => store.task.stop(), [store]);
  const { step, isBusy, task } = store;
  const [file, draft] = [store.file.get(), store.draft.get()];

  // The button that led to a step is gone, and the focus with it.
  const heading = useRef<HTMLHeadingElement>(null);
  const hasMoved = useRef(false);
  useEffect(() => {
    hasMoved.current ||= step !== 'file' || isBusy;
    if (hasMoved.current) heading.current?.focus();
  }, [step, isBusy]);

  return (
    <Dialog
      title={t('import.title', { entities: entity.pluralLabel })}
      size="medium"
      className="ea-sheet-dialog"
      onClose={store.isWriting ? undefined : onClose}
      footer={
        <ImportActions
          store={store}
          onConfirm={() => void store.confirm().then(onImported)}
          onClose={onClose}
        />
      }
    >
      <div className="ea-stack">
        <div className="ea-sheet-heading">
          <h3 ref={heading} tabIndex={-1}>
            {t(`import.step.${step}`)}
          </h3>
          {file && (
            <span className="ea-sheet-file ea-muted">
              <Icon name="file" />
              <span dir="auto">{file.name}</span>
              {draft && (
                <span>{t('export.rows', { count: draft.sheet.rows.length - draft.header - 1 })}</span>
              )}
            </span>
          )}
        </div>
        {task.error !== undefined && <Alert>{errorText(task.error)}</Alert>}
        <Step store={store} />
      </div>
    </Dialog>
  );
});
