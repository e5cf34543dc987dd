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

/** The regular English plural. An entity with another one gives its `pluralLabel`. */
export function pluralise(label: string): string {
  if (/[^aeiou]y$/i.test(label)) return `${label.slice(0, -1)}ies`;
  if (/(ss|us|x|z|ch|sh)$/i.test(label)) return `${label}es`;
  return label.endsWith('s') ? label : `${label}s`;
}

/** What GraphQL accepts as a name, within the 63 bytes of a PostgreSQL identifier. */
export const NAME = /^[A-Za-z]\w{0,62}$/;

export const NAME_RULE = 'a letter followed by at most 62 letters, digits and underscores';
