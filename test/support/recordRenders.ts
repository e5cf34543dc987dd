/**
 * Adds to a list the props of each component that renders. React tells its developer tools of each commit, so this
 * needs no probe in the source. It has to run before React is loaded, and its text can be run in a page.
 */
export function watchRenders(list: Record<string, unknown>[]): void {
  const PERFORMED_WORK = 1;
  Object.assign(globalThis, {
    __REACT_DEVTOOLS_GLOBAL_HOOK__: {
      supportsFiber: true,
      inject() {
        return 1;
      },
      onCommitFiberRoot(_id, root) {
        this.visit(root.current);
      },
      visit(fiber) {
        for (let node = fiber; node; node = node.sibling) {
          if (typeof node.type !== 'string' && node.flags & PERFORMED_WORK) list.push(node.memoizedProps);
          if (node.child !== node.alternate?.child) this.visit(node.child);
        }
      },
    },
  });
}

/** What has rendered in this process, provided that this file is imported before React is. */
export const rendered: Record<string, unknown>[] = [];
watchRenders(rendered);
