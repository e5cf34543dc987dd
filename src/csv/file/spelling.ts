/**
 * Tells whether a word could belong to a language. Code pages differ in a few letters only, and a spreadsheet has names
 * rather than sentences, which is too little for a statistical detector: `Přemysl` in Windows-1250 is `Pøemysl` in
 * Windows-1252. What gives it away is where the letter stands.
 */
export type Spelling = (word: string) => boolean;

const VOWEL = '[aeiouyà-æè-ïò-öø-ýœăąāēėęěīįıőūůűų]';
const CONSONANT = '[b-df-hj-np-tv-xzçðñþßšž]';

/** Case does not change next to a letter with an accent, except after a word's first capital. */
const ODD_CASE =
  /\p{Ll}[^\P{Lu}A-Z]|^[^\P{Ll}a-z]\p{Lu}|[^\P{Lu}A-Z]\p{Lu}\p{Ll}|\p{Lu}[^\P{Lu}A-Z]\p{Ll}|\p{Lu}{2}[^\P{Ll}a-zß]/u;

/** Takes the letters beyond a to z, and patterns for where they never stand, in which V is a vowel and C a consonant. */
function language(letters: string, ...never: string[]): Spelling {
  const alphabet = new RegExp(`^[a-z${letters}]+$`, 'u');
  const misplaced = never.map(
    (source) => new RegExp(source.replaceAll('V', VOWEL).replaceAll('C', CONSONANT), 'u'),
  );
  return (word) => {
    const small = word.replaceAll('İ', 'i').toLowerCase();
    return alphabet.test(small) && !misplaced.some((place) => place.test(small)) && !ODD_CASE.test(word);
  };
}

function script(letters: string, shortest = 2): Spelling {
  const alphabet = new RegExp(`^[${letters}]{${shortest},}$`, 'u');
  return (word) => alphabet.test(word) && !ODD_CASE.test(word);
}

const anyOf =
  (...spellings: Spelling[]): Spelling =>
  (word) =>
    spellings.some((spells) => spells(word));

const LONE_HACEK = '(?<!V|^)[šž](?!V|$)';

/** These are strict about the letters that are others in another code page, so that a doubt leads to a question. */
const WESTERN_LANGUAGES = {
  germanic: language('äöüßéëïåóášž', '^[ßëï]', '(?<!V)ï', LONE_HACEK),
  estonian: language('äöüõšž', 'õ$', '^.{3,}õ', 'õ(?:sz|cs|gy)', '(?:gy|sz)õ', LONE_HACEK),
  french: language(
    'àâçéèêëîïôœùûüÿ',
    'è(?!(?:C{1,2}|[gq]u)e|s$)',
    '^è(?![rv]e|s$)',
    '[aeo]è',
    'ê(?![tmnlvq][eéêirsu]|ch|ts?$|t[aâo])(?<![ru]ê(?=p))',
    'êtrz',
    '(?<![aodgn]|^)î',
    '(?<!V)[ïÿ]',
    'û(?![tnrlm]|ch|s?$)',
    '(?<!^d|^cr|^m)ûs?$',
    'œ(?!u|il|d|ll)(?<!hœ)',
    '(?<!o)ù',
    'à.',
    'ç(?![aouâû])',
  ),
  italian: language('àèéìòóù', '[àèìòù].', '[aeou][òì]', '[aeu]è', '(?<!h|gl|^p|^d)iè'),
  spanish: language('áéíóúüñ', '(?<!V)ñ', 'ñ(?!V)'),
  catalan: language(
    'àçéèíïòóúü',
    '^[èò][^px]|^ç',
    '[aeo][èò]',
    '[èò]V',
    'iè(?!n)',
    '(?<!V)ï',
    'ç[^aous]',
    '[kw]',
  ),
  portuguese: language(
    'áàâãçéêíóôõúü',
    'ã(?![oes]|$)',
    '(?:[cdm]|Vr|ou)ã$(?<!rmã)',
    'õ(?!e)',
    'ç(?![aouãõáóúâ])',
    'ê(?![nmslxvdaiu]|$)',
    'à[^sq]',
    '[kwy].*[êã]|[êã].*(?:[kwy]|[rscd]z)|zê',
  ),
  scandinavian: language(
    'æøåéüöä',
    '[aeiouøæå][øæ]',
    'ø[aou]',
    'æ[aoi]|(?<![rnl])æ$',
    '(?<![hljbmr])ø[ie](?<!køe)',
    'ø[ie](?!(?:d|e|n|r|s|gh|land|by|berg|lund)?$)',
  ),
  // Only its other letters and its endings tell ð, þ and ý from the Turkish ğ, ş and ı.
  icelandic: language(
    'áðéíóúýþæö',
    '^(?!.*(?:[áéíóúæ]|Cð|..ð[ua]r$|sson$))',
    '(?<!V|[rgf])ð',
    'ý$',
    'þ(?!V|[rjv])',
    'Væ|æV',
  ),
  /** Irish, and the Czech or Croatian names that need no other letter. */
  others: language('áéíóúšž', LONE_HACEK),
};

const isWesternWord = anyOf(...Object.values(WESTERN_LANGUAGES));
const westernWord: Spelling = (word) =>
  !/^(?!çà)[^a-z]{2,}$/u.test(word.toLowerCase()) && isWesternWord(word);

const OPENING = /^(?:[¿¡«»‹›„“”‘’•·§©®±×÷°€µ\u00a0…–—]|[¼½¾](?![a-z]{3})|[£¥¢º](?=[a-z]?$)|‚(?=\P{Ll}))+/iu;
const CLOSING = /(?:[«»‹›“”‘’©®™°€£¥¢…²•·×\u00a0–—]|(?<=^\p{L}{0,2})[³ºª])+$/u;
const SHORT_WORD = '(?:a[nst]|b[ey]|[hmw]e|i[fnst]?|[dgnst]o|o[fnr]|u[ps])';
/** An apostrophe after an article or before an ending, or a dash between words. On a Mac these would be í, ñ and ó. */
const JOINT = new RegExp(
  [
    '(?<=^[cdjlmnstCDJLMNST]|qu|ll|^[uU]n|ant)[’´](?!az$)(?=[aeiouyhà-ÿœ])',
    '(?<=^[oO])[’´]',
    '[’´](?=(?:s|t|d|m|ll|re|ve|am|hui)$|\\p{Lu})|(?<=^(?:zo|m|z))’(?=n$)',
    `(?<=\\p{L}{3})[–—](?=\\p{L}{3}|${SHORT_WORD}$)|(?<=^${SHORT_WORD})[–—]|[–—](?=\\p{Lu})`,
    '[\\u00a0\\u00ad…·×]',
  ].join('|'),
  'u',
);

/** Two bytes of one East Asian character often look like a sign and a letter. */
const SIGN_AND_LETTER = /^(?![«“„‘]?[àéè][»”“’…]?$)[^a-z]*[à-öø-ÿ][^a-z]*$/i;

const westernText: Spelling = (text) =>
  !(text.length > 1 && text !== 'çà' && SIGN_AND_LETTER.test(text)) &&
  text
    .replace(OPENING, '')
    .replace(CLOSING, '')
    .split(JOINT)
    .every((word) => /^[a-z]*$/i.test(word) || westernWord(word));

const central = anyOf(
  language('áäčďéěíĺľňóôŕřšťúůýž', '^[ěů]', 'V[ěů]'),
  language('ąćęłńóśźż', '^[ąęń]', '[aeouy][ąę]', '[vq]'),
  language('čćđšž'),
  language('ăâîşţ', '[kw]'),
  language('áéíóöőúüű'),
);
const cyrillic = script('\\p{Script=Cyrillic}');
const han = script('\\p{Script=Han}', 1);
const vietnamese = language('àáâãèéêìíòóôõùúýăđĩũơưạ-ỹ', '^.{8}', '[fjwz]');

/** The code pages that spreadsheet programs write, the most common first, with the words that each is used for. */
export const SPELLINGS: Readonly<Record<string, Spelling>> = {
  'windows-1252': westernText,
  'windows-1250': central,
  'windows-1254': language('âçğıîöşüû', '(?<!V)ğ'),
  macintosh: westernWord,
  'windows-1251': cyrillic,
  'windows-1257': anyOf(language('āčēģīķļņšūž'), language('ąčęėįšųūž')),
  'windows-1253': script('\\p{Script=Greek}'),
  'windows-1255': script('\\p{Script=Hebrew}'),
  'windows-1256': script('\\p{Script=Arabic}'),
  'windows-874': script('\\p{Script=Thai}'),
  shift_jis: script('\\p{Script=Han}ぁ-んァ-ー', 1),
  gbk: han,
  big5: han,
  'euc-kr': script('\\p{Script=Hangul}', 1),
  'windows-1258': (word) => vietnamese(word.normalize()),
  'iso-8859-2': central,
  ibm850: westernWord,
  ibm852: central,
  ibm866: cyrillic,
  'koi8-r': cyrillic,
};
