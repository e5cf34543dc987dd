/** Moves the focus to `refuge` if the element that has it now goes, as an action's button does once the row has changed. */
export function rescueFocus(refuge: () => HTMLElement | null | undefined): void {
  const holder = document.activeElement;
  const observer = new MutationObserver(check);
  function check() {
    const isLost =
      document.activeElement === document.body && (holder === document.body || !holder?.isConnected);
    const place = isLost ? refuge() : undefined;
    if (place && place.tabIndex < 0) place.tabIndex = -1;
    place?.focus({ preventScroll: true });
    if (isLost || document.activeElement !== holder) observer.disconnect();
  }
  observer.observe(document.body, { childList: true, subtree: true });
  check();
}
