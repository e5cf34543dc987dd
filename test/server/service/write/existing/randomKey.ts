import { v7 as timeOrderedUuid } from 'uuid';
import { coerceUuid } from '../../../../../src/model/fieldTypes/uuid.js';
import type { CatalogColumn } from '../../../db/catalog/Catalog.js';

const BASE_36 = '0123456789abcdefghijklmnopqrstuvwxyz';
const CROCKFORD = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const UUID_LENGTH = 36;
/** Shorter random keys would soon repeat. */
const SHORTEST = 16;

const random = (alphabet: string, length: number) =>
  Array.from(
    crypto.getRandomValues(new Uint32Array(length)),
    (number) => alphabet[number % alphabet.length],
  ).join('');

function now(alphabet: string, length: number): string {
  const digits = Date.now().toString(alphabet.length).padStart(length, '0');
  return Array.from(digits, (digit) => alphabet[BASE_36.indexOf(digit)]).join('');
}

/** A key such as the table's own program makes, which may check the form of those that it reads. */
export function randomKey({ sample = '', maxLength = Infinity }: CatalogColumn): string {
  const stored = String(sample);
  const inItsCase = (key: string) => (stored === stored.toLowerCase() ? key : key.toUpperCase());
  if (coerceUuid(stored)) return inItsCase(timeOrderedUuid());
  if (/^[\da-f]{32}$/i.test(stored) || (stored === '' && maxLength === 32))
    return inItsCase(timeOrderedUuid().replaceAll('-', ''));
  if (/^c[\da-z]{24}$/.test(stored)) return `c${now(BASE_36, 8)}${random(BASE_36, 16)}`;
  if (/^[0-7][\dA-HJKMNP-TV-Z]{25}$/.test(stored)) return now(CROCKFORD, 10) + random(CROCKFORD, 16);
  if (stored === '' && maxLength >= UUID_LENGTH) return timeOrderedUuid();
  const length = Math.min(Math.max(stored.length || maxLength, SHORTEST), maxLength, UUID_LENGTH);
  return random(BASE_36.slice(10), 1) + random(BASE_36, length - 1);
}
