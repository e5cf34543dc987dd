import { Component, createRef, type ComponentType, type ReactNode } from 'react';
import type { CellProps } from '../state/customisation.js';
import { ErrorBoundary } from './ErrorBoundary.js';

interface CustomViewProps extends CellProps {
  View: ComponentType<CellProps>;
  /** A view that has thrown gets another try when this changes. */
  resetKey: unknown;
}

/**
 * A value as the app's own code shows it. That code may give bare text, which React cannot change once a browser's
 * translator has put a `font` element in its place. A translated view is therefore made anew for each new value.
 */
export class CustomView extends Component<CustomViewProps> {
  private readonly box = createRef<HTMLSpanElement>();
  private shown = this.props;
  private turn = 0;

  override componentDidUpdate(): void {
    this.shown = this.props;
  }

  override render(): ReactNode {
    const { View, resetKey, ...cell } = this.props;
    const isNew = cell.model !== this.shown.model || cell.value !== this.shown.value;
    if (isNew && this.box.current?.querySelector('font')) this.turn++;
    return (
      <span key={this.turn} ref={this.box} className="ea-custom">
        <ErrorBoundary resetKey={resetKey}>
          <View {...cell} />
        </ErrorBoundary>
      </span>
    );
  }
}
