import { useText } from '../state/messages/useText.js';

/** It fades in late, so that a quick load shows nothing. */
export function Loading() {
  return (
    <div className="ea-state ea-loading" aria-busy="true">
      <span className="ea-spinner" />
      <span className="ea-visually-hidden">{useText().t('loading')}</span>
    </div>
  );
}
