/** Someone who goes back and forth between two windows causes one call in this time. */
const LEAST_GAP_MS = 2000;
/** A tab that comes to the front reports it twice, as visible and as focused. */
const BOTH_EVENTS_MS = 50;

/** Calls `listener` when the user comes back to the page's tab or window. Gives the way to stop. */
export function onTabReturn(listener: () => void): () => void {
  if (typeof document === 'undefined') return () => undefined;
  let lastCall = -Infinity;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const call = () => {
    timer = undefined;
    lastCall = performance.now();
    listener();
  };
  const hear = () => {
    if (document.visibilityState !== 'hidden')
      timer ??= setTimeout(call, Math.max(lastCall + LEAST_GAP_MS - performance.now(), BOTH_EVENTS_MS));
  };
  document.addEventListener('visibilitychange', hear);
  window.addEventListener('focus', hear);
  return () => {
    clearTimeout(timer);
    document.removeEventListener('visibilitychange', hear);
    window.removeEventListener('focus', hear);
  };
}
