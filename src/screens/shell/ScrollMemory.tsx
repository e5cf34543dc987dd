import { Component, type ReactNode, type RefObject } from 'react';
import type { Location } from 'react-router-dom';
import { readPositions, storePositions, type Positions } from './scrollPositions.js';

interface ScrollMemoryProps {
  /** The element among the children that the pages are in. */
  main: RefObject<HTMLElement | null>;
  location: Location;
  children: ReactNode;
}

const USER_EVENTS = ['wheel', 'pointerdown', 'keydown'];

let hasShownPage = false;

const scrollersOf = (main: HTMLElement) => [main, ...main.querySelectorAll('.ea-table-scroll')];

/**
 * Starts a new page at its top, and puts one that the user returns to where they left it. A browser does that only
 * for the window. This is a class because no hook runs before React changes the page.
 */
export class ScrollMemory extends Component<ScrollMemoryProps> {
  /** Where each page was left last, for a link that leads back to it. */
  private readonly lastVisits = new Map<string, { search: string; positions: Positions }>();
  private restoring: AbortController | undefined;

  override componentDidMount(): void {
    const { location } = this.props;
    addEventListener('pagehide', this.save);
    // A router has one key for the first page of every document, so that of an earlier one may be stored.
    const [load] = (performance.getEntriesByType?.('navigation') ?? []) as PerformanceNavigationTiming[];
    if (hasShownPage || load?.type !== 'navigate') this.restore(readPositions(location));
    hasShownPage = true;
  }

  override getSnapshotBeforeUpdate({ location: left }: ScrollMemoryProps): boolean {
    const { key, pathname } = this.props.location;
    const hasMoved = key !== left.key || pathname !== left.pathname;
    if (hasMoved) this.saveFor(left);
    return hasMoved;
  }

  override componentDidUpdate({ location: left }: ScrollMemoryProps, _: unknown, hasMoved: boolean): void {
    if (!hasMoved) return;
    const { main, location } = this.props;
    const { pathname, search } = location;
    this.restoring?.abort();
    if (main.current && pathname !== left.pathname) main.current.scrollTop = 0;
    // As by a breadcrumb from a record to its list.
    const above = left.pathname.startsWith(`${pathname}/`) ? this.lastVisits.get(pathname) : undefined;
    this.restore(readPositions(location) ?? (above?.search === search ? above.positions : undefined));
  }

  override componentWillUnmount(): void {
    removeEventListener('pagehide', this.save);
    this.save();
    this.restoring?.abort();
  }

  override render(): ReactNode {
    return this.props.children;
  }

  private readonly save = () => this.saveFor(this.props.location);

  private saveFor(location: Location): void {
    const main = this.props.main.current;
    // A page that is left while it loads has no position yet.
    if (!main || main.querySelector(':scope > .ea-loading, .ea-skeleton-rows')) return;
    const positions: Positions = scrollersOf(main).map(({ scrollLeft, scrollTop }) => [
      scrollLeft,
      scrollTop,
    ]);
    storePositions(location, positions);
    this.lastVisits.set(location.pathname, { search: location.search, positions });
  }

  /** A page grows as its parts arrive, so this goes on until the last is there or the user takes over. */
  private restore(positions: Positions | undefined): void {
    const main = this.props.main.current;
    if (!main || !positions?.flat().some(Boolean)) return;
    const restoring = (this.restoring = new AbortController());
    const { signal } = restoring;
    const move = () => {
      const scrollers = scrollersOf(main);
      return positions
        .map(([left, top], at) => {
          const scroller = scrollers[at];
          if (scroller) Object.assign(scroller, { scrollLeft: left, scrollTop: top });
          return scroller && Math.abs(scroller.scrollTop - top) < 1;
        })
        .every(Boolean);
    };
    const changes = new MutationObserver(() => {
      if (move() && !main.querySelector('[aria-busy=true]')) restoring.abort();
    });
    changes.observe(main, { childList: true, subtree: true });
    signal.addEventListener('abort', () => changes.disconnect());
    for (const name of USER_EVENTS)
      main.addEventListener(name, () => restoring.abort(), { signal, passive: true });
    move();
  }
}
