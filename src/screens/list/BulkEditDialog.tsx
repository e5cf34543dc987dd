import { observer } from 'mobx-react-lite';
import { useId, useState, type SubmitEvent } from 'react';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { Dialog } from '../../components/Dialog.js';
import { DraftBoundary } from '../../components/inputs/DraftBoundary.js';
import { FieldInput } from '../../components/inputs/FieldInput.js';
import { ignoreComposingEnter } from '../../components/inputs/Form.js';
import { useAdmin } from '../../state/AdminContext.js';
import { BulkEdit } from '../../state/list/BulkEdit.js';
import { useText } from '../../state/messages/useText.js';
import { useTask } from '../../state/useTask.js';
import type { BulkDialogProps } from './BulkDeleteDialog.js';

export const BulkEditDialog = observer(function BulkEditDialog({ list, onClose, onDone }: BulkDialogProps) {
  const admin = useAdmin();
  const text = useText();
  const { t } = text;
  const formId = useId();
  const [edit] = useState(() => new BulkEdit(admin, list.entity, list.selection.rows));
  const { isBusy, error, run } = useTask();
  const { chosen, ids, skipped } = edit;
  const count = ids.length;

  const cancel = () => isBusy || onClose();
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    run(async () => {
      if (!(await edit.apply())) return;
      admin.notices.show(t('bulkEdit.done', { count }));
      onDone();
    });
  };
  return (
    <Dialog
      title={t('bulkEdit.title', { count })}
      onClose={cancel}
      footer={
        <>
          <Button onClick={cancel}>{t('cancel')}</Button>
          <Button
            type="submit"
            form={formId}
            variant="primary"
            isBusy={isBusy}
            disabled={chosen.length === 0 || count === 0}
          >
            {t('bulkEdit.apply', { count })}
          </Button>
        </>
      }
    >
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- it hears its inputs' keys */}
      <form id={formId} className="ea-stack" noValidate onKeyDown={ignoreComposingEnter} onSubmit={submit}>
        <p className="ea-muted">{t('bulkEdit.text')}</p>
        <div>
          {edit.fields.map((field) => (
            <div key={field.name} className="ea-bulk-field">
              <label className="ea-choice">
                <input type="checkbox" checked={chosen.includes(field)} onChange={() => edit.toggle(field)} />
                <span>{t('bulkEdit.change', { field: field.label })}</span>
              </label>
              {chosen.includes(field) && (
                <DraftBoundary>
                  <FieldInput model={edit.draft} name={field.name} mode="edit" />
                </DraftBoundary>
              )}
            </div>
          ))}
        </div>
        {skipped > 0 && <Alert tone="info">{t('bulkEdit.skipped', { count: skipped })}</Alert>}
        {error !== undefined && <Alert>{`${edit.describe(error, text)} ${t('bulkEdit.unchanged')}`}</Alert>}
      </form>
    </Dialog>
  );
});
