import { upperFirst } from '../../model/naming.js';
import { foldAccents } from '../../query/foldAccents.js';
import { wordsOf } from '../labels.js';

/** The name of a relation joins two of these, and may have 63 letters. */
const LONGEST = 48;

/** A name from SQL in camel case and ASCII: `Größe (cm)` is `grosseCm`. `kind` goes before one that starts with no letter. */
export function identifierOf(name: string, kind: string): string {
  const words = wordsOf(name).flatMap(
    (word) => foldAccents(word.replace(/['’]/g, '')).match(/[a-z\d]+/g) ?? [],
  );
  if (!/^[a-z]/.test(words[0] ?? '')) words.unshift(kind);
  const camel = words.map((word, at) => (at === 0 ? word : upperFirst(word))).join('');
  return camel.slice(0, LONGEST);
}
