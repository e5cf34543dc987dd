import { useLayoutEffect, useRef } from 'react';
import { sanitise } from './sanitise.js';

export function SanitisedHtml({ html }: { html: string }) {
  const ref = useRef<HTMLDivElement>(null);
  // As nodes: markup that is written out and parsed again may not be the same.
  useLayoutEffect(() => ref.current?.replaceChildren(sanitise(html)), [html]);
  return <div ref={ref} className="ea-rich-text" dir="auto" />;
}
