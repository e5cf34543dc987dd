export const lowerFirst = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);
export const upperFirst = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** `teamSize` becomes `Team size`. */
export const humanise = (name: string): string =>
  upperFirst(
    name
      .replace(/([a-z\d])([A-Z])/g, '$1 $2')
      .replaceAll('_', ' ')
      .toLowerCase()
      .trim(),
  );

const UNCOUNTED =
  /(staff|personnel|equipment|information|info|data|media|feedback|(soft|hard|firm)ware|people|children|women|furniture|[lb][ua]ggage|advice|music|aircraft|sheep|fish|cattle|livestock|research|evidence|progress)$/i;

/** The first ending that fits decides. */
const PLURALS: [ending: RegExp, plural: string][] = [
  [UNCOUNTED, '$&'],
  [/(p)erson$/i, '$1eople'],
  [/child$/i, '$&ren'],
  [/(\b|wo|sales|chair|fore|crafts|fisher)(m)an$/i, '$1$2en'],
  [/(criteri)on$/i, '$1a'],
  [/(shel|hal|cal|lea|wol|kni|wi|li(?=fe))fe?$/i, '$1ves'],
  [/(s)is$/i, '$1es'],
  [/quiz$/i, '$&zes'],
  [/([^aeiou])y$/i, '$1ies'],
  [/(tech|epoch)$/i, '$&s'],
  [/(ss|us|x|z|ch|sh|alias|canvas|\blens|\bgas|hero|[pt]o[tm]ato)$/i, '$&es'],
  [/s$/, '$&'],
];

/** The English plural. An entity with another one gives its `pluralLabel`. */
export function pluralise(label: string): string {
  const [ending, plural] = PLURALS.find(([candidate]) => candidate.test(label)) ?? [/$/, 's'];
  return label.replace(ending, plural);
}

/** What GraphQL accepts as a name, within the 63 bytes of a PostgreSQL identifier. */
export const NAME = /^[A-Za-z]\w{0,62}$/;

export const NAME_RULE = 'a letter followed by at most 62 letters, digits and underscores';
