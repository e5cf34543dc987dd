import type { GraphQLEnumType } from 'graphql';
import { optionLabels } from './labels.js';

/** Labels by key, or undefined where a model cannot have one of the keys. */
export function enumOptions(type: GraphQLEnumType): Record<string, string> | undefined {
  const values = type.getValues();
  if (values.some(({ name }) => /^_(?!\d)/.test(name))) return undefined;
  const labels = optionLabels(values.map(({ name }) => name));
  return Object.fromEntries(
    values.map(({ name, description }) => [name, description?.split('\n')[0] || (labels[name] ?? name)]),
  );
}
