import { useEffect, useEffectEvent, useState } from 'react';
import { flushSync } from 'react-dom';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { Dialog } from '../../components/Dialog.js';
import { Form } from '../../components/inputs/Form.js';
import { useAdmin } from '../../state/AdminContext.js';
import { ActionInput } from '../../state/form/ActionInput.js';
import { useText } from '../../state/messages/useText.js';
import type { ActionRequest } from '../../state/useActions.js';
import { ActionFields } from './ActionFields.js';
import { ActionRefusal } from './ActionRefusal.js';
import { rescueFocus } from './rescueFocus.js';

export interface ActionDialogProps {
  request: ActionRequest;
  onClose: () => void;
  /** Follows each try, and by then a successful one has closed the dialog. */
  after: (hasSucceeded: boolean) => unknown;
  /** Where the focus goes if the button that opened the dialog is gone afterwards. */
  refuge: () => HTMLElement | null | undefined;
}

/** Asks for an action's input, or only whether to run it. It stays open, with what was typed, to show a refusal. */
export function ActionDialog({ request, onClose, after, refuge }: ActionDialogProps) {
  const { dataSource, notices } = useAdmin();
  const { t } = useText();
  const { label, ids, skipped } = request;
  const [input] = useState(() => request.input && new ActionInput(request.input, dataSource));
  const [{ isBusy, error }, setState] = useState<{ isBusy?: boolean; error?: unknown }>({});
  const params = { action: label, name: request.rowName ?? t('run.records', { count: ids.length }) };
  const findRefuge = useEffectEvent(refuge);
  useEffect(() => () => rescueFocus(() => findRefuge()), []);

  // A request cannot be called back, and its outcome has to be seen.
  const cancel = () => isBusy || onClose();
  const submit = async () => {
    setState({ isBusy: true });
    try {
      if (input && !(await input.validate())) {
        setState({});
        return false;
      }
      await request.perform(input?.model);
    } catch (refusal) {
      input?.showProblemsOf(refusal);
      setState({ error: refusal });
      after(false);
      return false;
    }
    // A customisation has `notify` to say what it has done.
    if (request.name) notices.show(t('run.done', params));
    flushSync(onClose);
    after(true);
    return true;
  };
  return (
    <Dialog title={t('run.title', params)} onClose={cancel}>
      <Form label={label} onSubmit={submit} takesFocus>
        {input ? <ActionFields input={input} /> : <p className="ea-muted">{t('run.confirm')}</p>}
        {skipped > 0 && <Alert tone="info">{t('run.skipped', { count: skipped })}</Alert>}
        <div className="ea-form-footer">
          <ActionRefusal request={request} input={input} error={error} />
          <div className="ea-actions">
            <Button
              type="submit"
              variant="primary"
              isBusy={isBusy}
              data-autofocus={input ? undefined : true}
              // The key that opened the dialog may still be held down.
              onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
            >
              {label}
            </Button>
            <Button onClick={cancel}>{t('cancel')}</Button>
          </div>
        </div>
      </Form>
    </Dialog>
  );
}
