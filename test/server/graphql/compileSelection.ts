import {
  getArgumentValues,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Values } from '../../../src/model/Backend.js';
import type { Page } from '../service/Plan.js';
import { connectionOf } from './arguments.js';
import { bindingOf, fieldsUnder, relationKey, responseKey } from './planSelection.js';

type Variables = GraphQLResolveInfo['variableValues'];
type Fragments = GraphQLResolveInfo['fragments'];

/** Turns a value that a generated resolver gave into its part of the answer. */
export type Completer = (value: unknown, variables: Variables) => unknown;

/** Thrown for a selection that only GraphQL's own executor can answer. */
export class NotCompilable extends Error {}

/** The selected fields under some fields, by their key in the answer. */
export function groupFields(
  parents: readonly Pick<FieldNode, 'selectionSet'>[],
  fragments: Fragments,
): Map<string, FieldNode[]> {
  const groups = new Map<string, FieldNode[]>();
  for (const node of fieldsUnder(parents, { fragments, variableValues: {} })) {
    groups.set(responseKey(node), [...(groups.get(responseKey(node)) ?? []), node]);
  }
  if (groups.has('__proto__')) throw new NotCompilable();
  return groups;
}

function readerOf(
  definition: GraphQLField<unknown, unknown>,
  node: FieldNode,
): (parent: Values, variables: Variables) => unknown {
  const { name } = definition;
  const binding = bindingOf(definition);
  if (!binding && definition.resolve) throw new NotCompilable();
  if (!binding || !('relation' in binding)) return (parent) => parent[name];
  let known: { variables: Variables; key: string } | undefined;
  return (parent, variables) => {
    if (known?.variables !== variables)
      known = { variables, key: relationKey(name, getArgumentValues(definition, node, variables)) };
    return binding.isPaged ? connectionOf(parent[known.key] as Page) : parent[known.key];
  };
}

function objectCompleter(
  type: GraphQLObjectType,
  nodes: readonly FieldNode[],
  fragments: Fragments,
): Completer {
  const fields = [...groupFields(nodes, fragments)].map(([key, group]) => {
    const [node] = group as [FieldNode];
    const definition = type.getFields()[node.name.value];
    if (!definition) return { key, read: () => type.name, complete: (name: unknown) => name };
    return {
      key,
      read: readerOf(definition, node),
      complete: compileSelection(definition.type, group, fragments),
    };
  });
  return (parent, variables) => {
    const answer: Values = {};
    for (const { key, read, complete } of fields) {
      const value = read(parent as Values, variables);
      answer[key] = value === null || value === undefined ? null : complete(value, variables);
    }
    return answer;
  };
}

/** Works out once what GraphQL's executor works out again for each field of each row. */
export function compileSelection(
  wrapped: GraphQLOutputType,
  nodes: readonly FieldNode[],
  fragments: Fragments,
): Completer {
  const type = getNullableType(wrapped);
  if (isLeafType(type)) return (value) => type.serialize(value);
  if (!isListType(type)) return objectCompleter(getNamedType(type) as GraphQLObjectType, nodes, fragments);
  const complete = compileSelection(type.ofType, nodes, fragments);
  return (items, variables) => (items as unknown[]).map((item) => complete(item, variables));
}
