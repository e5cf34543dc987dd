import { asUtf8, decode } from './codePages.js';
import { SPELLINGS } from './spelling.js';

export const WESTERN = 'windows-1252';

const MOST_WORDS = 300;
/** With repeats. */
const MOST_SEEN = 5000;
const MOST_BYTES_A_WORD = 60;
/** A word that only Windows-1252 can spell says more than one that it cannot, as its spelling rules are the stricter. */
const WEIGHT_OF_A_LOSS = 5;
/** What Western text does not have: long runs of accents, clusters of odd signs, or such a sign inside a word. */
const FOREIGN =
  /[\u0080-\uffff]{4}|[\u0080-\u009f]|[¡-¿×÷ƒ†‡ˆ‰˜](?<![«»°®\u00ad´·ºªµ²])[¡-ÿ](?<![«»°²])|[À-ÿ][¢-©¬¯±¶¸¹¼-¿]|[a-z][£¥¨¯±³¶¹¼-¿][a-z]/;

const isOfWord = (byte = 0) => byte > 0x7f || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a);

interface Word {
  start: number;
  bytes: Uint8Array;
  /** As Windows-1252. */
  text: string;
}

/** The first different words that are not ASCII. */
function wordsIn(bytes: Uint8Array): Word[] {
  const words = new Map<string, Word>();
  for (let at = 0, seen = 0; at < bytes.length && words.size < MOST_WORDS && seen < MOST_SEEN; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    seen++;
    let start = at;
    while (isOfWord(bytes[start - 1])) start--;
    while (isOfWord(bytes[at])) at++;
    const word = bytes.subarray(start, Math.min(at, start + MOST_BYTES_A_WORD));
    const key = String.fromCharCode(...word);
    if (!words.has(key)) words.set(key, { start, bytes: word, text: decode(word, WESTERN) });
  }
  return [...words.values()];
}

function readAs(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decode(bytes, encoding);
  } catch {
    // Not every build of Node has every code page.
    return undefined;
  }
}

export interface Comparison {
  /** The likeliest first. */
  encodings: string[];
  /** Whether the words that were compared are all UTF-8. */
  isUtf8: boolean;
  /** A word that speaks against Windows-1252, where there is reason to doubt that. */
  suspect?: Word | undefined;
}

/** Reads a file's words in each code page, and counts how many more of them make sense than in Windows-1252. */
export function compareCodePages(bytes: Uint8Array): Comparison {
  const all = wordsIn(bytes);
  const words = all.filter((word) => asUtf8(word.bytes) === undefined);
  const isWestern = words.map(({ text }) => SPELLINGS[WESTERN]?.(text));
  const trials = Object.entries(SPELLINGS).map(([encoding, spells]) => {
    const trial = { encoding, lead: 0, won: [] as Word[] };
    words.forEach((word, at) => {
      const text = readAs(word.bytes, encoding);
      // A letter on its own could be an initial in any language.
      if (text === word.text || word.text.length === 1) return;
      const gain = Number(text !== undefined && spells(text)) - Number(isWestern[at]);
      trial.lead += gain < 0 ? -WEIGHT_OF_A_LOSS : gain;
      if (gain > 0) trial.won.push(word);
    });
    return trial;
  });
  const [best] = trials.sort((a, b) => b.lead - a.lead);
  const foreign = words.filter(({ text }) => FOREIGN.test(text));
  const garbled = words.filter(({ text }, at) => !isWestern[at] && text.length > 1 && /\P{L}/u.test(text));
  const isMostlyOdd = foreign.length * 10 >= all.length || garbled.length * 2 > all.length;
  return {
    encodings: trials.map(({ encoding }) => encoding),
    isUtf8: words.length === 0,
    suspect: best?.won[0] ?? (isMostlyOdd ? (foreign[0] ?? garbled[0]) : undefined),
  };
}

/** The same piece of a file in each code page, the likeliest first. Few people know their code page, but all know their own text. */
export function sampleCodePages(bytes: Uint8Array): { encoding: string; sample: string }[] {
  const { encodings, isUtf8, suspect } = compareCodePages(bytes);
  const hasByteOrderMark = bytes.subarray(0, 3).join() === '239,187,191';
  let first = suspect?.start ?? (hasByteOrderMark ? 3 : 0);
  while (first < bytes.length && (bytes[first] ?? 0) < 0x80) first++;
  // A character may take two bytes, so the piece starts after one that cannot be the first of those.
  let start = first;
  while (start > 0 && start > first - 8 && (bytes[start - 1] ?? 0) < 0x80) start--;
  const piece = first === bytes.length ? new Uint8Array() : bytes.subarray(start, first + 24);
  const likeliest = isUtf8 ? ['utf-8', ...encodings] : [...encodings, 'utf-8'];
  return likeliest.flatMap((encoding) => {
    const sample = readAs(piece, encoding)?.replace(/\ufffd$/, '');
    return sample === undefined ? [] : { encoding, sample };
  });
}
