import type { Location, Navigator } from 'react-router-dom';

interface Hold {
  /** Asked before each move to another path. */
  shouldHold: () => boolean;
  /** Hears of a move that was held, and gets the function that makes it after all. */
  onHeld: (proceed: () => void) => void;
}

const positionInHistory = () => (history.state as { idx?: number } | null)?.idx;

const pathOf = (to: Parameters<Navigator['push']>[0]) =>
  typeof to === 'string' ? to.replace(/[?#].*/, '') : to.pathname;

/**
 * Does for a router without data APIs what `useBlocker` does for one with them, until the returned function is
 * called. Links are held at the router's navigator. Back and Forward cannot be cancelled: the router is told that
 * nothing has moved, while the browser is sent back to where it was.
 */
export function holdNavigation(navigator: Navigator, { shouldHold, onHeld }: Hold): () => void {
  const own = Object.getOwnPropertyDescriptors(navigator);
  const original = { ...navigator };
  const actualLocation = () => own.location?.get?.call(navigator) as Location | undefined;
  let here = { location: actualLocation(), position: positionInHistory() };
  let isProceeding = false;
  let heldSteps: number | undefined;

  const isLeaving = (path: string | undefined) =>
    !isProceeding && Boolean(path) && path !== here.location?.pathname && shouldHold();
  const hold = (move: () => void) =>
    onHeld(() => {
      isProceeding = true;
      move();
    });
  const arrive = () => {
    here = { location: actualLocation(), position: positionInHistory() };
  };
  const guarded =
    (move: Navigator['push']): Navigator['push'] =>
    (...parameters) => {
      if (isLeaving(pathOf(parameters[0]))) return hold(() => move(...parameters));
      move(...parameters);
      arrive();
    };
  /** How far the browser has moved off a page that is to be held. Entries that the router did not make have no position. */
  const stepsAway = () =>
    isLeaving(actualLocation()?.pathname) ? Number(positionInHistory()) - Number(here.position) || 0 : 0;

  const onPopState = () => {
    const steps = stepsAway();
    if (steps !== 0) {
      heldSteps = steps;
      return history.go(-steps);
    }
    arrive();
    const held = heldSteps;
    heldSteps = undefined;
    if (held !== undefined) hold(() => history.go(held));
  };

  navigator.push = guarded((...parameters) => original.push(...parameters));
  navigator.replace = guarded((...parameters) => original.replace(...parameters));
  navigator.go = (steps) =>
    !isProceeding && shouldHold() ? hold(() => original.go(steps)) : original.go(steps);
  // The router's own listener may run before ours, and this is what it reads.
  Object.defineProperty(navigator, 'location', {
    configurable: true,
    get: () => (stepsAway() === 0 ? actualLocation() : here.location),
  });
  addEventListener('popstate', onPopState);
  return () => {
    removeEventListener('popstate', onPopState);
    Object.defineProperties(navigator, own);
  };
}
