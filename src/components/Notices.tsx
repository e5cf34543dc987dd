import { observer } from 'mobx-react-lite';
import { useEffect } from 'react';
import { useText } from '../state/messages/useText.js';
import type { Notice, NoticeStore } from '../state/NoticeStore.js';
import { Button } from './Button.js';
import { Icon } from './Icon.js';

const SHOWN_FOR = 6000;

function Toast({ notice, notices }: { notice: Notice; notices: NoticeStore }) {
  const { t } = useText();
  const isError = notice.tone === 'error';
  useEffect(() => {
    const timer = isError ? undefined : setTimeout(() => notices.dismiss(notice), SHOWN_FOR);
    return () => clearTimeout(timer);
  }, [isError, notice, notices]);
  return (
    <div className={`ea-notice ea-notice-${notice.tone}`} role={isError ? 'alert' : 'status'}>
      <Icon name={isError ? 'alert' : 'check'} />
      <span>{notice.message}</span>
      <Button
        variant="ghost"
        icon="close"
        aria-label={t('dismiss')}
        onClick={() => notices.dismiss(notice)}
      />
    </div>
  );
}

/** Always in the page, as a screen reader announces only what changes in a region that it knows. */
export const Notices = observer(function Notices({ notices }: { notices: NoticeStore }) {
  return (
    <div className="ea-notices" aria-live="polite">
      {notices.items.map((notice) => (
        <Toast key={notice.id} notice={notice} notices={notices} />
      ))}
    </div>
  );
});
