import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';

/** Where the server could not end the sign-in, the user stays signed in and is told so. */
export function useSignOut(): () => void {
  const { session, notices } = useAdmin();
  const { errorText } = useText();
  return () => void session.signOut().catch((error: unknown) => notices.show(errorText(error), 'error'));
}
