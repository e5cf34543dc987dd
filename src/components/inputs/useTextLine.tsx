import { useLayoutEffect, useRef, useState, type ClipboardEvent, type InputHTMLAttributes } from 'react';
import type { TextInput } from './useTextInput.js';

const MOST_ROWS = 8;

/**
 * A one-line control. That would drop a line break, so it gives way to a text area for a value that has one.
 * `takesLines` says whether pasted text keeps its breaks too. Otherwise the browser joins its lines.
 */
export function useTextLine(
  input: TextInput,
  attributes: InputHTMLAttributes<HTMLInputElement | HTMLTextAreaElement>,
  takesLines: boolean,
) {
  const lines = input.control.value.split('\n').length;
  // It does not change back, which would take the focus from someone who deletes the last break.
  const [grownFor, setGrownFor] = useState<unknown>();
  if (lines > 1 && grownFor !== input.binding) setGrownFor(input.binding);
  const area = useRef<HTMLTextAreaElement>(null);
  const caret = useRef<number>(undefined);
  useLayoutEffect(() => {
    if (caret.current === undefined || !area.current) return;
    area.current.focus();
    area.current.setSelectionRange(caret.current, caret.current);
    caret.current = undefined;
  });

  if (grownFor === input.binding) {
    const { type, className = '', ...shared } = attributes;
    const classes = type === 'password' ? `${className} ea-masked` : className;
    return <textarea ref={area} rows={Math.min(lines, MOST_ROWS)} {...shared} className={classes} />;
  }
  const onPaste = (event: ClipboardEvent<HTMLInputElement>) => {
    attributes.onPaste?.(event);
    if (event.defaultPrevented) return;
    const { value, selectionStart, selectionEnd, readOnly } = event.currentTarget;
    // A spreadsheet ends a copied cell with a break.
    const pasted = event.clipboardData.getData('text/plain').replace(/\r\n?/g, '\n').replace(/\n$/, '');
    if (!takesLines || readOnly || selectionStart === null || !pasted.trim().includes('\n')) return;
    event.preventDefault();
    caret.current = selectionStart + pasted.length;
    input.enter(value.slice(0, selectionStart) + pasted + value.slice(selectionEnd ?? selectionStart));
  };
  return <input {...attributes} onPaste={onPaste} />;
}
