import { useEffect, useEffectEvent, useState, type ComponentType } from 'react';
import { useOptionalAdmin } from '../state/AdminContext.js';
import { useText } from '../state/messages/useText.js';
import { ErrorState } from './ErrorState.js';
import { Loading } from './Loading.js';

/**
 * A component whose code is fetched when it is first shown. `React.lazy` would hold it back for 300 ms behind its
 * fallback, and would never try again after a failed fetch. A `part` with an `onClose` closes on such a failure.
 */
export function lazyComponent<Props extends object>(
  kind: 'page' | 'part',
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> & { preload: () => void } {
  const loaded: { Component?: ComponentType<Props> } = {};
  const fetchCode = async () => Object.assign(loaded, { Component: await load() });
  function Lazy(props: Props) {
    const { t } = useText();
    const admin = useOptionalAdmin();
    const [{ Component, hasFailed }, setState] = useState<typeof loaded & { hasFailed?: boolean }>({
      ...loaded,
    });
    const fail = useEffectEvent(() => {
      setState({ hasFailed: true });
      if (kind === 'page') return;
      admin?.notices.show(t('error.script'), 'error');
      (props as { onClose?: () => void }).onClose?.();
    });
    useEffect(() => {
      if (!Component) fetchCode().then(setState, () => fail());
    }, [Component]);
    if (Component) return <Component {...props} />;
    if (kind === 'part') return null;
    return hasFailed ? (
      <ErrorState error={t('error.script')} onRetry={() => location.reload()} isPage />
    ) : (
      <Loading />
    );
  }
  return Object.assign(Lazy, { preload: () => void fetchCode().catch(() => undefined) });
}
