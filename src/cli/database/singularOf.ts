import { pluralise } from '../../model/naming.js';

/** Where several words have the same plural by the rules, the first ending that fits says which is meant. */
const SINGULARS: [ending: RegExp, singular: string][] = [
  [/\b(menu|sku|cpu|gpu|ad)s$/, '$1'],
  [
    /(ss|sis|[^aeo]us|ous|news|series|species|analytics|logistics|alias|canvas|\b(gas|lens|[a-z]{1,2}s))$/,
    '$&',
  ],
  [/people$/, 'person'],
  [/children$/, 'child'],
  [/criteria$/, 'criterion'],
  [/quizzes$/, 'quiz'],
  [/(analy|diagno|the|synop)ses$/, '$1sis'],
  [
    /(movie|cookie|calorie|rookie|zombie|selfie|smoothie|\b[ptl]ie|cache|niche|tranche|[aeo]use|[fs]use|size|prize)s$/,
    '$1',
  ],
  [/(kni|wi|\bli)ves$/, '$1fe'],
  [/(shel|hal|cal|\blea|wol)ves$/, '$1f'],
  [/ies$/, 'y'],
  [/(ss|us|x|z|ch|sh|alias|canvas|\blens|\bgas|hero|[pt]o[tm]ato)es$/, '$1'],
  [/s$/, ''],
];

/** The singular of an English word in lower case, if `pluralise` leads back from it. Otherwise the word itself. */
export function singularOf(word: string): string {
  const [ending, replacement] = SINGULARS.find(([candidate]) => candidate.test(word)) ?? [/$/, ''];
  const singular = word.replace(ending, replacement);
  return pluralise(singular) === word ? singular : word;
}
