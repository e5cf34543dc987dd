import { observer } from 'mobx-react-lite';
import { useCallback } from 'react';
import { ErrorState } from '../../components/ErrorState.js';
import { Loading } from '../../components/Loading.js';
import { PageHeader } from '../../components/PageHeader.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { useLoaded } from '../../state/useLoaded.js';
import { Explainer } from './Explainer.js';
import { Matrix } from './Matrix.js';

/** What each group may do, and why one user can or cannot do something to one row. The server answers both. */
export const PermissionsPage = observer(function PermissionsPage() {
  const { dataSource, session } = useAdmin();
  const { t } = useText();
  const { value, error, reload } = useLoaded(
    useCallback(async () => dataSource.permissions?.matrix(), [dataSource]),
    session.renewals,
  );
  return (
    <>
      <PageHeader title={t('permissions.title')} />
      {value && (
        <div className="ea-stack">
          <Explainer matrix={value} />
          <Matrix matrix={value} />
        </div>
      )}
      {!value && (error ? <ErrorState error={error} onRetry={reload} /> : <Loading />)}
    </>
  );
});
