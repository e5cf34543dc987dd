import { Kind, visit, type DocumentNode, type TypeNode } from 'graphql';

type Variables = Readonly<Record<string, unknown>>;

const nameOf = (type: TypeNode): string =>
  type.kind === Kind.NAMED_TYPE ? type.name.value : nameOf(type.type);

function asText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asText);
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
}

function withTextValues(filter: unknown): unknown {
  if (Array.isArray(filter)) return filter.map(withTextValues);
  if (typeof filter !== 'object' || filter === null) return filter;
  return Object.fromEntries(
    Object.entries(filter).map(([key, value]) => [
      key,
      key === 'value' ? asText(value) : withTextValues(value),
    ]),
  );
}

/**
 * A filter's `value` is `[String]`, yet the protocol lets variables give numbers and booleans for it. This makes,
 * for a document, the function that spells them as text before GraphQL checks the variables.
 */
export function filterVariablesOf(document: DocumentNode): (variables: Variables) => Variables {
  const types: [string, string][] = [];
  const usedAsValue = new Set<string>();
  visit(document, {
    VariableDefinition: ({ variable, type }) => void types.push([variable.name.value, nameOf(type)]),
    ObjectValue({ fields }) {
      const value =
        fields.some(({ name }) => name.value === 'path') &&
        fields.find(({ name }) => name.value === 'value')?.value;
      const items = !value ? [] : value.kind === Kind.LIST ? value.values : [value];
      for (const item of items) if (item.kind === Kind.VARIABLE) usedAsValue.add(item.name.value);
    },
  });
  const changes = types.flatMap(([name, type]) => {
    if (type === 'WhereExpressionGraph' || type === 'HasConditionType')
      return { name, change: withTextValues };
    return type === 'String' && usedAsValue.has(name) ? { name, change: asText } : [];
  });
  return (variables) => ({
    ...variables,
    ...Object.fromEntries(
      changes
        .filter(({ name }) => name in variables)
        .map(({ name, change }) => [name, change(variables[name])]),
    ),
  });
}
