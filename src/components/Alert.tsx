import type { ReactNode } from 'react';
import { enclosed } from './enclosed.js';
import { Icon } from './Icon.js';

/** A message in the flow of a form or a dialog. An error is announced. */
export function Alert({
  tone = 'error',
  children,
}: {
  tone?: 'error' | 'warning' | 'info';
  children: ReactNode;
}) {
  return (
    <div className={`ea-alert ea-alert-${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon name="alert" />
      <div>{enclosed(children)}</div>
    </div>
  );
}
