import { useAdmin } from '../../state/AdminContext.js';
import { useLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';

/** Where the server could not end the sign-in, the user stays signed in and is told so. */
export function useSignOut(): () => void {
  const { session, notices } = useAdmin();
  const { errorText } = useText();
  const links = useLinks();
  return () =>
    void session.signOut().then(
      // The address may hold what this user searched for.
      () => links?.go(links.home, { replace: true }),
      (error: unknown) => notices.show(errorText(error), 'error'),
    );
}
