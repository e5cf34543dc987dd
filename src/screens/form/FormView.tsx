import { observer } from 'mobx-react-lite';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { EmptyState } from '../../components/EmptyState.js';
import { ErrorState } from '../../components/ErrorState.js';
import { DraftBoundary } from '../../components/inputs/DraftBoundary.js';
import { Form } from '../../components/inputs/Form.js';
import { Loading } from '../../components/Loading.js';
import { useAdmin } from '../../state/AdminContext.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { CreateRecordContext, type RecordRequest } from '../../state/form/CreateRecordContext.js';
import type { FormStore } from '../../state/form/FormStore.js';
import { useText } from '../../state/messages/useText.js';
import { CreateDialog } from './CreateDialog.js';
import { FormFields, preloadEditors } from './FormFields.js';
import { FormFooter } from './FormFooter.js';
import { UnsavedGuard } from './UnsavedGuard.js';

export interface FormViewProps {
  form: FormStore;
  /** The control beside Save. */
  cancel?: ReactNode;
  takesFocus?: boolean;
  onSaved?: () => void;
}

/** A form store on screen, in each of its states. The inner name differs so that the dialog gets the observer. */
export const FormView = observer(function View({ form, cancel, takesFocus, onSaved }: FormViewProps) {
  const { t } = useText();
  const { notices } = useAdmin();
  const [request, setRequest] = useState<RecordRequest>();
  const lastSaved = useRef<FormStore>(undefined);
  const shown = useRef<FormStore>(undefined);
  useEffect(() => {
    shown.current = form;
    return () => void (shown.current = undefined);
  }, [form]);
  useEffect(() => preloadEditors(form.entity), [form]);

  if (form.status === 'loading') return <Loading />;
  if (form.status === 'failed') return <ErrorState error={form.error} onRetry={() => void form.refresh()} />;
  if (form.status === 'notFound') return <EmptyState icon="search" title={t('error.NOT_FOUND')} />;

  const submit = async () => {
    // A picker may still be looking up what was typed.
    await form.draft.whenComplete();
    // The second click of a double-click can come after a quick save.
    if (lastSaved.current === form && !form.isDirty) return true;
    const done = form.mode === 'create' ? 'form.created' : 'form.saved';
    if (!(await form.save())) return false;
    lastSaved.current = form;
    notices.show(t(done, { name: form.isGone ? form.entity.label : nameOfModel(form.model) }));
    // Whoever has left during the save is not to be taken elsewhere.
    if (shown.current === form) onSaved?.();
    return true;
  };
  return (
    <>
      <CreateRecordContext value={setRequest}>
        <DraftBoundary>
          <Form label={form.entity.label} onSubmit={submit} takesFocus={takesFocus}>
            <FormFields draft={form.draft} />
            <FormFooter form={form} cancel={cancel} />
          </Form>
        </DraftBoundary>
      </CreateRecordContext>
      <UnsavedGuard form={form} />
      <DraftBoundary>
        {request && <CreateDialog request={request} View={FormView} onClose={() => setRequest(undefined)} />}
      </DraftBoundary>
    </>
  );
});
