import type { GraphQLEnumType } from 'graphql';
import { humanise } from '../model/naming.js';

/** Labels by key, or undefined where a model cannot have one of the keys. */
export function enumOptions(type: GraphQLEnumType): Record<string, string> | undefined {
  const values = type.getValues();
  if (values.some(({ name }) => name.startsWith('_'))) return undefined;
  return Object.fromEntries(
    values.map(({ name, description }) => [name, description?.split('\n')[0] || humanise(name)]),
  );
}
