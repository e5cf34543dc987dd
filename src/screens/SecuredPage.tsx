import { observer } from 'mobx-react-lite';
import type { ComponentType, ReactNode } from 'react';
import { lazyComponent } from '../components/lazyComponent.js';
import { NotFound } from '../components/NotFound.js';
import { SessionPending } from '../components/SessionPending.js';
import { useAdmin } from '../state/AdminContext.js';

const SignInPage = lazyComponent('page', async () => (await import('./signIn/SignIn.js')).SignInPage);

export interface SecuredPageProps {
  /** Default: anyone who is signed in. */
  groups?: readonly string[];
  children?: ReactNode;
}

/**
 * Shows its children to members of one of the groups. A visitor gets the sign-in page, and anyone else the 404 page.
 *
 * @example
 * <SecuredPage groups={['Admin']}><Reports /></SecuredPage>
 */
export const SecuredPage: ComponentType<SecuredPageProps> = observer(function SecuredPage({
  groups,
  children,
}) {
  const { session } = useAdmin();
  if (!session.isReady) return <SessionPending isPage />;
  if (!session.user) return <SignInPage />;
  return session.isIn(groups) ? children : <NotFound />;
});
