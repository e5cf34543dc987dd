import { SPACES, stripMarkup } from './richText.js';

const escaped = (text: string) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const paragraphsOf = (lines: string) =>
  lines
    .split(/\r\n?|\n/)
    .flatMap((line) => (line.trim() ? `<p>${line}</p>` : []))
    .join('');

/** Plain text as HTML, with a paragraph for each line. */
export const htmlOfLines = (text: string): string => paragraphsOf(escaped(text));

/** A value without tags was written before its field became rich text, and its lines still count. */
export const withParagraphs = (value: string): string =>
  /<[a-z/!?]/i.test(value) ? value : paragraphsOf(value);

/** The words of HTML, with a line for each paragraph, item or break. */
export function linesOfHtml(html: string): string {
  const spaces = new RegExp(SPACES, 'g');
  const flowed = withParagraphs(html)
    .replace(/<pre\b.*?(?:<\/pre>|$)/gis, (block) => block.replaceAll('\n', '<br>'))
    .replace(spaces, ' ');
  return stripMarkup(flowed, '\n')
    .split('\n')
    .flatMap((line) => line.replace(spaces, ' ').trim() || [])
    .join('\n');
}
