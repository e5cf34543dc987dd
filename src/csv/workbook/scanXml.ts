import { Parser } from 'saxen';
import { MEGABYTE } from '../limits.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. Attributes come as written: see `decodeEntities`. */
export interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
  /** Whether the rest can be left unread. */
  isDone?(): boolean;
}

const PIECE_BYTES = 64 * 1024;
/** The parser goes over an unfinished tag or text again with each piece. A cell holds 32,767 characters at most. */
const MOST_BYTES_BETWEEN_TAGS = 10 * MEGABYTE;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** saxen's own decoder breaks characters beyond U+FFFF, such as emoji. */
export const decodeEntities = (text: string): string =>
  text.includes('&')
    ? text.replace(/&(?:#(\d+|x[\da-fA-F]+)|(amp|lt|gt|quot|apos));/g, (_, code?: string, name = '') =>
        code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? ''),
      )
    : text;

export const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

const localName = (name: string) => name.slice(name.indexOf(':') + 1);
const evenLineEnds = (text: string) => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

/** Visits XML piece by piece, so that neither its whole text nor a tree is ever held. Throws where it is not well formed. */
export function scanXml(bytes: Uint8Array, visitor: XmlVisitor): void {
  const parser = new Parser();
  let bytesSinceTag = 0;
  parser.on('openTag', (name, attributes) => {
    bytesSinceTag = 0;
    visitor.open(localName(name), attributes);
  });
  parser.on('closeTag', (name) => visitor.close?.(localName(name)));
  parser.on('text', (text) => visitor.text?.(decodeEntities(evenLineEnds(text))));
  parser.on('cdata', (text) => visitor.text?.(evenLineEnds(text)));
  parser.on('error', (error) => {
    throw error;
  });

  const decoder = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8');
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    parser.write(decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true }));
    if (visitor.isDone?.()) return;
    if ((bytesSinceTag += PIECE_BYTES) > MOST_BYTES_BETWEEN_TAGS) throw new Error('A tag does not end.');
  }
  parser.end();
}
