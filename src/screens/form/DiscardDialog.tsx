import { Button } from '../../components/Button.js';
import { Dialog } from '../../components/Dialog.js';
import { useText } from '../../state/messages/useText.js';

/** Asks before a draft is lost. Staying is what Enter and Escape do. */
export function DiscardDialog({ onStay, onDiscard }: { onStay: () => void; onDiscard: () => void }) {
  const { t } = useText();
  const footer = (
    <>
      <Button data-autofocus onClick={onStay}>
        {t('form.leave.stay')}
      </Button>
      <Button variant="danger" onClick={onDiscard}>
        {t('form.leave.discard')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('form.leave.title')} onClose={onStay} footer={footer}>
      <p>{t('form.leave.text')}</p>
    </Dialog>
  );
}
