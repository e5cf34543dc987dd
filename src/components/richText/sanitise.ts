import createPurifier, { type DOMPurify } from 'dompurify';
import { withParagraphs } from '../../model/fieldTypes/htmlLines.js';
import { textOfHtml } from '../../model/fieldTypes/richText.js';

export const LINK_ADDRESS = /^(https?:\/\/|mailto:|tel:)/i;

/** Nothing here can run, fetch, submit or leave its box. */
const ALLOWED = {
  ALLOWED_TAGS:
    'p div br hr h1 h2 h3 h4 h5 h6 strong b em i u s code pre blockquote ul ol li a table thead tbody tr th td'.split(
      ' ',
    ),
  ALLOWED_ATTR: ['href', 'start'],
  ADD_URI_SAFE_ATTR: ['start'],
  ALLOWED_URI_REGEXP: LINK_ADDRESS,
  ALLOW_ARIA_ATTR: false,
  ALLOW_DATA_ATTR: false,
};

/** Our own, so that the hooks and settings of an app's DOMPurify do not reach it. */
let purifier: DOMPurify | undefined;

/** Stored HTML as nodes that are safe to put in a page, whoever wrote it. */
export function sanitise(html: string): Node {
  purifier ??= createPurifier(window);
  // Where DOMPurify cannot work, it hands back what it was given.
  const nodes =
    purifier.isSupported &&
    purifier.sanitize(withParagraphs(html), { ...ALLOWED, RETURN_DOM_FRAGMENT: true });
  if (!nodes) return document.createTextNode(textOfHtml(html));
  for (const link of nodes.querySelectorAll('a[href]'))
    Object.assign(link, { target: '_blank', rel: 'noopener noreferrer' });
  return nodes;
}
