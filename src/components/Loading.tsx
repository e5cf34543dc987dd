import { useText } from '../state/messages/useText.js';

/** It fades in late, so that a quick load shows nothing. */
export function Loading({ isPage }: { isPage?: boolean }) {
  const Label = isPage ? 'h1' : 'span';
  return (
    <div className="ea-state ea-loading" aria-busy="true">
      <span className="ea-spinner" />
      <Label className="ea-visually-hidden">{useText().t('loading')}</Label>
    </div>
  );
}
