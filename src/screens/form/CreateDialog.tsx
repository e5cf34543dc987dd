import { useState, type ComponentType } from 'react';
import { Button } from '../../components/Button.js';
import { Dialog } from '../../components/Dialog.js';
import type { Values } from '../../model/Backend.js';
import { labelOf } from '../../model/labelOf.js';
import type { RecordRequest } from '../../state/form/CreateRecordContext.js';
import { trimPasted } from '../../state/form/trimming.js';
import { useEntityForm } from '../../state/form/useEntityForm.js';
import { useText } from '../../state/messages/useText.js';
import { DiscardDialog } from './DiscardDialog.js';
import type { FormViewProps } from './FormView.js';

interface CreateDialogProps {
  request: RecordRequest;
  /** Passed in, as the form that opens this dialog is also what fills it. */
  View: ComponentType<FormViewProps>;
  onClose: () => void;
}

/** The searched text, spread over the fields that name a row: "Ada Lovelace" is a first and a last name. */
function valuesOf({ entity, text }: RecordRequest): Values {
  const fields = labelOf(entity).parts;
  const words = trimPasted(text).split(/[ \t]+/);
  const parts = fields.map(({ name }, at): [string, unknown] => [
    name,
    (at < fields.length - 1 ? words[at] : words.slice(at).join(' ')) || undefined,
  ]);
  return Object.fromEntries(parts);
}

/** Creates the record that a picker did not find, and hands it to the picker. */
export function CreateDialog({ request, View, onClose }: CreateDialogProps) {
  const { t } = useText();
  const { entity, onCreated } = request;
  const form = useEntityForm(entity.modelClass, { values: { ...valuesOf(request), ...request.values } });
  const [isAsking, setAsking] = useState(false);
  const close = () => (form.isDirty ? setAsking(true) : onClose());
  const onSaved = () => {
    // A reference cannot be pointed at a row that the user may not read.
    if (!form.isGone) onCreated(form.model);
    onClose();
  };
  return (
    <Dialog title={t('form.new', { entity: entity.label })} size="medium" onClose={close}>
      <View
        form={form}
        takesFocus
        onSaved={onSaved}
        cancel={<Button onClick={close}>{t('cancel')}</Button>}
      />
      {isAsking && <DiscardDialog onStay={() => setAsking(false)} onDiscard={onClose} />}
    </Dialog>
  );
}
