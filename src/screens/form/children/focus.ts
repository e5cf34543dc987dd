import { CONTROL } from '../../../components/inputs/Form.js';

/** Focuses the first control inside an element that Tab would stop at. Gives whether there is one. */
export function focusFirstControl(scope: Element | null | undefined): boolean {
  const control = scope?.querySelector<HTMLElement>(`${CONTROL}:not([tabindex="-1"])`);
  control?.focus();
  return Boolean(control);
}
