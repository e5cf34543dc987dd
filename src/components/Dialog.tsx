import { useContext, useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { RootContext } from '../state/AdminContext.js';
import { useText } from '../state/messages/useText.js';
import { Button } from './Button.js';

export interface DialogProps {
  title: string;
  /** Called for Escape and the close button. Without it, the dialog cannot be dismissed. */
  onClose?: () => void;
  /** Default: `small`. A `bare` dialog shows its children alone, and closes on a click outside. */
  size?: 'small' | 'medium' | 'bare';
  /** The buttons at its foot. */
  footer?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/**
 * A modal dialog, open for as long as it is mounted. Focus goes to the element marked `data-autofocus`, else to the
 * first control, and returns afterwards. It is rendered outside its parent, so it can hold a form inside a form.
 */
export function Dialog(props: DialogProps) {
  const root = useContext(RootContext);
  return root === null ? null : createPortal(<Modal {...props} />, root ?? document.body);
}

function Modal({ title, onClose, size = 'small', footer, className = '', children }: DialogProps) {
  const { t } = useText();
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [opener] = useState(() => document.activeElement as HTMLElement | null);

  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog) return undefined;
    // jsdom, where apps test their pages, has the element without its methods.
    if (dialog.showModal) dialog.showModal();
    else dialog.open = true;
    dialog.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => {
      dialog.close?.();
      opener?.focus();
    };
  }, [opener]);

  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- the backdrop; Escape does the same
    <dialog
      ref={ref}
      className={`ea-dialog ea-dialog-${size} ${className}`}
      aria-labelledby={titleId}
      onCancel={(event) => {
        // A file input fires `cancel` too, and React passes on that of a nested dialog.
        if (event.target !== ref.current) return;
        event.preventDefault();
        onClose?.();
      }}
      // A browser closes a dialog on a second Escape without asking.
      onClose={({ target }) => target === ref.current && !ref.current.open && ref.current.showModal()}
      onMouseDown={({ target }) => size === 'bare' && target === ref.current && onClose?.()}
      onSubmit={(event) => event.stopPropagation()}
    >
      <h2 id={titleId} className={size === 'bare' ? 'ea-visually-hidden' : 'ea-dialog-title'}>
        {title}
      </h2>
      {size === 'bare' ? children : <div className="ea-dialog-body">{children}</div>}
      {Boolean(footer) && <div className="ea-dialog-footer">{footer}</div>}
      {onClose && size !== 'bare' && (
        <Button
          className="ea-dialog-close"
          variant="ghost"
          icon="close"
          aria-label={t('close')}
          onClick={onClose}
        />
      )}
    </dialog>
  );
}
