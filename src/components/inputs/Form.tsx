import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { isComposing } from '../isComposing.js';
import { isShortcut } from '../isShortcut.js';

interface FormProps {
  /** Its accessible name. */
  label: string;
  /** Gives whether it worked. Where it did not, the first field with an error or a conflict gets the focus. */
  onSubmit: () => Promise<boolean>;
  /** Whether the first control gets the focus at the start. */
  takesFocus?: boolean;
  className?: string;
  children: ReactNode;
}

export const CONTROL =
  ':is(input, select, textarea, button, [contenteditable], [tabindex="0"]):not(:disabled, [hidden])';

function focusFirstFault(form: HTMLElement): void {
  const fault =
    form.querySelector('.ea-conflict') ??
    form.querySelector('.ea-field:has(.ea-field-errors, [aria-invalid="true"]), [data-is-refused]');
  const control =
    fault?.querySelector<HTMLElement>('[aria-invalid="true"]:not(:disabled)') ??
    fault?.querySelector<HTMLElement>(CONTROL);
  control?.focus({ preventScroll: true });
  // In the middle, so that neither its label nor its message is under a bar that sticks.
  fault?.scrollIntoView?.({ block: 'center' });
}

/** Ctrl+S means the form that has the focus or, where none has, the one in the dialog or page in front. */
function isInFront(form: HTMLFormElement): boolean {
  const focused = document.activeElement?.closest('form, dialog');
  const front = focused ?? [...document.querySelectorAll('dialog[open]')].at(-1) ?? null;
  return front === form || front === form.closest('dialog');
}

/** The Enter that confirms a word of an input method must not submit the form. */
export function ignoreComposingEnter(event: KeyboardEvent): void {
  if (isComposing(event.nativeEvent) && event.key === 'Enter' && event.target instanceof HTMLInputElement)
    event.preventDefault();
}

/** A form that is submitted once at a time, by its button, by Enter or by Ctrl/Cmd+S. */
export function Form({ label, onSubmit, takesFocus = false, className = '', children }: FormProps) {
  const ref = useRef<HTMLFormElement>(null);
  const isSubmitting = useRef(false);
  const [failures, setFailures] = useState(0);

  useEffect(() => {
    if (takesFocus) ref.current?.querySelector<HTMLElement>(`.ea-field ${CONTROL}`)?.focus();
  }, [takesFocus]);
  // After the render, so that the message is there to be read out with the field.
  useEffect(() => {
    if (failures > 0 && ref.current) focusFirstFault(ref.current);
  }, [failures]);
  useEffect(() => {
    const save = (event: globalThis.KeyboardEvent) => {
      if (!isShortcut(event, 's') || event.defaultPrevented || !ref.current || !isInFront(ref.current))
        return;
      event.preventDefault();
      if (!event.repeat) ref.current.requestSubmit();
    };
    document.addEventListener('keydown', save);
    return () => document.removeEventListener('keydown', save);
  }, []);

  const submit = async () => {
    if (isSubmitting.current) return;
    isSubmitting.current = true;
    try {
      if (!(await onSubmit())) setFailures((count) => count + 1);
    } finally {
      isSubmitting.current = false;
    }
  };
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- it hears its inputs' keys
    <form
      ref={ref}
      className={`ea-part ea-form ${className}`}
      aria-label={label}
      noValidate
      onKeyDown={ignoreComposingEnter}
      onSubmit={(event) => {
        event.preventDefault();
        void submit();
      }}
    >
      {children}
    </form>
  );
}
