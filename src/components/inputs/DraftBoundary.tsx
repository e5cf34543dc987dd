import { Component, type ReactNode } from 'react';
import { useText } from '../../state/messages/useText.js';
import { Alert } from '../Alert.js';
import { Button } from '../Button.js';

/** A crash that comes this soon after the one before is not cured by drawing again. */
const RELAPSE_MS = 1000;

function Crashed({ onRetry }: { onRetry: () => void }) {
  const { t } = useText();
  return (
    <div className="ea-form-crash">
      <Alert>{t('form.crashed')}</Alert>
      <Button onClick={onRetry}>{t('retry')}</Button>
    </div>
  );
}

interface DraftBoundaryProps {
  /** Whether a crash that stays is left to a boundary further up. */
  passesOn?: boolean;
  children: ReactNode;
}

interface DraftBoundaryState {
  error?: unknown;
  phase: 'drawn' | 'crashed' | 'waiting';
}

/**
 * Draws a part of a form afresh when it crashes, as it can when a browser extension has changed the page. The draft is
 * kept above, and would be lost if the crash went further up.
 */
export class DraftBoundary extends Component<DraftBoundaryProps, DraftBoundaryState> {
  override state: DraftBoundaryState = { phase: 'drawn' };
  private isRedrawn = false;

  static getDerivedStateFromError(error: unknown): DraftBoundaryState {
    return { phase: 'crashed', error };
  }

  override componentDidMount(): void {
    this.componentDidUpdate();
  }

  override componentDidUpdate(): void {
    if (this.state.phase !== 'crashed') return;
    // oxlint-disable-next-line react/no-did-update-set-state -- the old elements have to be gone first
    this.setState({ phase: this.isRedrawn ? 'waiting' : 'drawn' });
    this.isRedrawn = true;
    setTimeout(() => (this.isRedrawn = false), RELAPSE_MS);
  }

  override render(): ReactNode {
    const { phase, error } = this.state;
    if (phase === 'waiting' && this.props.passesOn) throw error;
    if (phase === 'waiting') return <Crashed onRetry={() => this.setState({ phase: 'drawn' })} />;
    return phase === 'drawn' && this.props.children;
  }
}
