import type { FieldType } from './FieldType.js';
import { textType } from './text.js';

/** What follows a tag's name. The end of the text closes anything, so that no match fails and starts again. */
const TAG_END = `[^>"']*(?:(?:"[^"]*(?:"|$)|'[^']*(?:'|$))[^>"']*)*(?:>|$)`;

/**
 * The patterns that take markup out of HTML, in order, each with whether it parts the words around it. PostgreSQL runs
 * them too, so they use only what its regular expressions and JavaScript's read alike.
 */
export const MARKUP: readonly (readonly [pattern: string, isBreak?: boolean])[] = [
  ['<!--.*?(?:-->|$)'],
  ['<script.*?(?:</script>|$)'],
  ['<style.*?(?:</style>|$)'],
  [`</?(?:p|div|br|hr|li|[ou]l|h[1-6]|pre|blockquote|t[rdh])(?![a-z0-9])${TAG_END}`, true],
  [`<(?:/?[a-z]|[!?])${TAG_END}`],
];

export const ENTITY = '&(?:[A-Za-z]+|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});';
export const SPACES = '[ \t\r\n\f\u00a0]+';

const NAMES =
  'amp lt gt quot apos nbsp szlig euro pound copy reg deg ndash mdash hellip lsquo rsquo ldquo rdquo';
const ACCENTS = {
  grave: '\u0300',
  acute: '\u0301',
  circ: '\u0302',
  tilde: '\u0303',
  uml: '\u0308',
  ring: '\u030a',
  cedil: '\u0327',
};

/** The named characters that editors commonly write. Any other name stays as it is. */
export const NAMED: Readonly<Record<string, string>> = Object.fromEntries([
  ...NAMES.split(' ').map((name, at) => [`&${name};`, `&<>"' ß€£©®°–—…‘’“”`.charAt(at)] as const),
  ...Object.entries(ACCENTS).flatMap(([name, mark]) =>
    Array.from('aceinouyACEINOUY', (letter) => [`&${letter}${name};`, (letter + mark).normalize()] as const),
  ),
]);

function characterOf(entity: string): string {
  const code = Number(`0${entity.slice(2, -1)}`);
  const isCharacter = entity[1] === '#' && code > 0 && code < 0x110000 && (code < 0xd800 || code > 0xdfff);
  return isCharacter ? String.fromCodePoint(code) : (NAMED[entity] ?? entity);
}

/** HTML without its markup, and with `lineBreak` at each start and end of a block. */
export const stripMarkup = (html: string, lineBreak: string): string =>
  MARKUP.reduce(
    (text, [pattern, isBreak]) => text.replace(new RegExp(pattern, 'gis'), isBreak ? lineBreak : ''),
    html,
  ).replace(new RegExp(ENTITY, 'g'), characterOf);

/** The words of HTML on one line, as lists show them and searches find them. It is text, never safe markup. */
export const textOfHtml = (html: string): string =>
  stripMarkup(html, ' ').replace(new RegExp(SPACES, 'g'), ' ').replace(/^ | $/g, '');

/** The type of a text field whose `displayType` is `richtext`. */
export const richTextType: FieldType<string> = { ...textType, textOf: textOfHtml, format: textOfHtml };
