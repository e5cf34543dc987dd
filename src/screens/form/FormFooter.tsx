import { observer } from 'mobx-react-lite';
import type { ReactNode } from 'react';
import { Button } from '../../components/Button.js';
import { numberFormat } from '../../model/fieldTypes/intl.js';
import type { FormStore } from '../../state/form/FormStore.js';
import { useText } from '../../state/messages/useText.js';
import { FormMessages } from './FormMessages.js';

/** The bar that stays in sight: messages, Save, the way out, and how far an upload is. */
export const FormFooter = observer(function FormFooter({
  form,
  cancel,
}: {
  form: FormStore;
  cancel: ReactNode;
}) {
  const { t, locale } = useText();
  const { progress, isSaving } = form;
  return (
    <div className="ea-form-footer">
      <FormMessages form={form} />
      <div className="ea-actions">
        <Button type="submit" variant="primary" isBusy={isSaving} aria-keyshortcuts="Control+S Meta+S">
          {t('form.save')}
        </Button>
        {cancel}
        {progress !== undefined && (
          <span className="ea-upload-progress">
            <progress value={progress} aria-label={t('form.uploading')} />
            <span>{numberFormat(locale, { style: 'percent' }).format(progress)}</span>
          </span>
        )}
      </div>
    </div>
  );
});
