import { observer } from 'mobx-react-lite';
import { Button } from '../../components/Button.js';
import { EmptyState } from '../../components/EmptyState.js';
import { useAdmin } from '../../state/AdminContext.js';
import { LinksContext } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';
import { SecuredPage } from '../SecuredPage.js';
import { useSignOut } from '../signIn/useSignOut.js';
import { Layout, type LayoutProps } from './Layout.js';
import { useRouterLinks } from './useRouterLinks.js';

/** Lets only those into the admin who may enter it, and shows nothing of it until that is known. */
export const Gate = observer(function Gate(props: LayoutProps) {
  const { session } = useAdmin();
  const { t } = useText();
  const links = useRouterLinks();
  const signOut = useSignOut();
  if (session.isReady && session.hasBackendAccess) {
    return (
      <LinksContext value={links}>
        <Layout {...props} />
      </LinksContext>
    );
  }
  return (
    <main className="ea-part ea-gate">
      <SecuredPage>
        <EmptyState icon="lock" title={t('notFound.title')} text={t('noAccess')} isPage>
          {session.canSignIn && <Button onClick={signOut}>{t('signOut')}</Button>}
        </EmptyState>
      </SecuredPage>
    </main>
  );
});
