/**
 * Whether a key press is Ctrl or Cmd with a lower-case Latin letter. A Latin layout, such as Dvorak, says itself
 * where the letter is. On any other, and in an input method, it is the key that has the letter on a US keyboard.
 */
export function isShortcut(event: KeyboardEvent, letter: string): boolean {
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return false;
  return /^[ -~\p{Script=Latin}]$/u.test(event.key)
    ? event.key.toLowerCase() === letter
    : event.code === `Key${letter.toUpperCase()}`;
}
