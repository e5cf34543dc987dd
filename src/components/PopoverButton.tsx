import { useState, type ReactNode } from 'react';
import { Button, type ButtonProps } from './Button.js';

export interface PanelProps {
  anchor: HTMLElement;
  onClose: () => void;
}

/** A button that opens and closes a panel beside it. */
export function PopoverButton({
  panel,
  ...button
}: ButtonProps & { panel: (props: PanelProps) => ReactNode }) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  return (
    <>
      <Button
        aria-haspopup="dialog"
        aria-expanded={anchor !== undefined}
        onClick={({ currentTarget }) => setAnchor(anchor ? undefined : currentTarget)}
        {...button}
      />
      {anchor && panel({ anchor, onClose: () => setAnchor(undefined) })}
    </>
  );
}
