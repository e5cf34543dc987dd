/**
 * The props of each component that has rendered. React tells its developer tools of each commit, so this needs no
 * probe in the source. It has to be imported before React is.
 */
export const rendered: Record<string, unknown>[] = [];

const PERFORMED_WORK = 1;

function visit(fiber) {
  for (let node = fiber; node; node = node.sibling) {
    if (typeof node.type !== 'string' && node.flags & PERFORMED_WORK) rendered.push(node.memoizedProps);
    if (node.child !== node.alternate?.child) visit(node.child);
  }
}

Object.assign(globalThis, {
  __REACT_DEVTOOLS_GLOBAL_HOOK__: {
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberRoot: (_id, root) => visit(root.current),
  },
});
