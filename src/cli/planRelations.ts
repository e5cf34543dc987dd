import { lowerFirst, pluralise, upperFirst } from '../model/naming.js';
import { labelFor } from './labels.js';
import type { Names } from './Names.js';
import type { HasManyPlan } from './plan.js';

/** What a foreign key's name says about the row that it points at. */
export const stemOf = (name: string): string => name.replace(/(?<=.)(Id|ID|Uuid|Fk|No|Code|Key)$/, '');

export const claimNavigation = (names: Names, stem: string, target: string): string =>
  names.claim(stem, `${stem.replace(/^_+/, 'x')}${target}`);

interface WayBack {
  child: { name: string; label: string; plural: string };
  foreignKey: string;
  stem: string;
  isOneToOne: boolean;
  /** Whether the child's name alone would not say which rows are meant. */
  isAmbiguous: boolean;
}

/** The list of the rows that refer to a row. */
export function planHasMany(names: Names, way: WayBack): HasManyPlan {
  const { child, foreignKey, stem, isOneToOne, isAmbiguous } = way;
  const short = lowerFirst(isOneToOne ? child.name : child.plural);
  const long = `${short}By${upperFirst(stem)}`;
  const name = isAmbiguous ? names.claim(long) : names.claim(short, long);
  const label = isOneToOne ? child.label : pluralise(child.label);
  return {
    kind: 'hasMany',
    name,
    label: name === short ? label : `${label} ${lowerFirst(labelFor(`by_${stem}`))}`,
    target: child.name,
    foreignKey,
  };
}
