import type { ReactNode } from 'react';
import { Icon, type IconName } from './Icon.js';

interface EmptyStateProps {
  icon: IconName;
  title: string;
  text?: string;
  /** Whether it is all that the page shows, so that its title is the page's heading. */
  isPage?: boolean;
  /** What can be done about it. */
  children?: ReactNode;
}

/** Stands where content would be, and says why there is none. */
export function EmptyState({ icon, title, text, isPage, children }: EmptyStateProps) {
  const Title = isPage ? 'h1' : 'p';
  return (
    <div className="ea-state" role={icon === 'alert' ? 'alert' : undefined}>
      <span className="ea-state-icon">
        <Icon name={icon} />
      </span>
      <Title className="ea-state-title">{title}</Title>
      {text && <p className="ea-state-text">{text}</p>}
      {children}
    </div>
  );
}
