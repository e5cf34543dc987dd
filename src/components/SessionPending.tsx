import { observer } from 'mobx-react-lite';
import { useAdmin } from '../state/AdminContext.js';
import { ErrorState } from './ErrorState.js';
import { Loading } from './Loading.js';

/** Stands in for what cannot be shown before the user is known. */
export const SessionPending = observer(function SessionPending({ isPage }: { isPage?: boolean }) {
  const { session } = useAdmin();
  const { error } = session;
  return error ? (
    <ErrorState error={error} onRetry={() => void session.load()} isPage={isPage} />
  ) : (
    <Loading isPage={isPage} />
  );
});
