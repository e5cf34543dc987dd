import { createElement, Fragment, type ReactNode } from 'react';

const isText = (node: ReactNode) => typeof node === 'string' || typeof node === 'number';

/**
 * Children with each run of text in a `span` of its own. A browser's translator replaces text nodes. React copes
 * where text is all that an element holds, but text beside other children then goes stale or makes it throw.
 */
export function enclosed(children: ReactNode): ReactNode {
  const parts: ReactNode[] = Array.isArray(children) ? [...(children as ReactNode[])] : [children];
  for (let start = 0; start < parts.length; start++) {
    if (!isText(parts[start])) continue;
    let text = '';
    // Each child keeps its position, and with it its state.
    for (let at = start; at < parts.length && (typeof parts[at] !== 'object' || !parts[at]); at++) {
      const part = parts[at];
      if (isText(part)) text += part;
      parts[at] = null;
    }
    parts[start] = text && <span>{text}</span>;
  }
  return createElement(Fragment, null, ...parts);
}
