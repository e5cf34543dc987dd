import { useText } from '../state/messages/useText.js';
import { Button } from './Button.js';
import { EmptyState } from './EmptyState.js';

export function ErrorState({
  error,
  onRetry,
  isPage,
}: {
  error: unknown;
  onRetry?: () => void;
  isPage?: boolean;
}) {
  const { t, errorText } = useText();
  return (
    <EmptyState icon="alert" title={t('error.title')} text={errorText(error)} isPage={isPage}>
      {onRetry && <Button onClick={onRetry}>{t('retry')}</Button>}
    </EmptyState>
  );
}
