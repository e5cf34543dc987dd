import { Component, type ReactNode } from 'react';
import { useText } from '../state/messages/useText.js';
import { ErrorState } from './ErrorState.js';
import { Icon } from './Icon.js';

interface ErrorBoundaryProps {
  /** How much room the failure takes. Default: `inline`, a few words. */
  size?: 'inline' | 'page';
  /** The children get another try when this changes. */
  resetKey?: unknown;
  children: ReactNode;
}

interface ErrorBoundaryState {
  failure?: { error: unknown } | undefined;
  resetKey?: unknown;
}

function InlineFailure({ error }: { error: unknown }) {
  const { t, errorText } = useText();
  return (
    <span className="ea-failed">
      <Icon name="alert" />
      <span title={errorText(error)}>{t('error.part')}</span>
    </span>
  );
}

/** Keeps a fault in an app's own cell, input or page from blanking what is around it. */
export class ErrorBoundary extends Component<ErrorBoundaryProps, ErrorBoundaryState> {
  override state: ErrorBoundaryState = {};

  static getDerivedStateFromError(error: unknown): ErrorBoundaryState {
    return { failure: { error } };
  }

  static getDerivedStateFromProps({ resetKey }: ErrorBoundaryProps, state: ErrorBoundaryState) {
    return Object.is(resetKey, state.resetKey) ? null : { resetKey, failure: undefined };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (!failure) return this.props.children;
    if (this.props.size !== 'page') return <InlineFailure error={failure.error} />;
    // A script that failed to load stays failed until the page is loaded again.
    return <ErrorState error={failure.error} onRetry={() => location.reload()} isPage />;
  }
}
