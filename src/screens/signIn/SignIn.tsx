import { useContext } from 'react';
import { Button } from '../../components/Button.js';
import { Dialog } from '../../components/Dialog.js';
import { EmptyState } from '../../components/EmptyState.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { AppTitleContext, useDocumentTitle } from '../../state/useDocumentTitle.js';
import { Logo } from '../shell/Logo.js';
import { SignInForm } from './SignInForm.js';
import { useSignOut } from './useSignOut.js';

/** Shown at the address that was asked for, so that the page is simply there afterwards. */
export function SignInPage() {
  const { session } = useAdmin();
  const { t } = useText();
  const app = useContext(AppTitleContext);
  useDocumentTitle(t('signIn.title'));
  if (!session.canSignIn) return <EmptyState icon="lock" title={t('signIn.needed')} isPage />;
  return (
    <div className="ea-part ea-sign-in">
      {app && <Logo title={app} />}
      <div className="ea-card ea-stack">
        <h1 className="ea-page-title">{t('signIn.title')}</h1>
        <SignInForm />
      </div>
    </div>
  );
}

/** Covers a page whose sign-in has expired. The page stays mounted, and with it any draft. */
export function SignInDialog() {
  const { session } = useAdmin();
  const { t } = useText();
  const signOut = useSignOut();
  return (
    <Dialog title={t('signIn.expired')} className="ea-dialog-covering">
      <div className="ea-stack">
        <p className="ea-muted">{t('signIn.expiredText')}</p>
        <SignInForm email={session.user?.email} />
        <Button variant="ghost" onClick={signOut}>
          {t('signOut')}
        </Button>
      </div>
    </Dialog>
  );
}
