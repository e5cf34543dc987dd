import { Kind, type DocumentNode, type FieldNode, type SelectionSetNode } from 'graphql';
import { overLimit } from '../errors.js';
import type { Limits } from '../limits.js';
import { tooMuchData } from '../service/Meter.js';
import { weighArguments, type ArgumentUse } from './weighArguments.js';

/** Tools ask for the schema in a query that is deeper than any for data. GraphQL's own rule bounds its lists. */
const INTROSPECTION_DEPTH = 120;
/** Each alias within the schema's description multiplies it. Tools use none. */
const INTROSPECTION_ALIASES = 10;
/** Validation prints the arguments of each pair of fields that share a name in the answer. */
const COMPARED_BYTES = 16 * 1024 * 1024;

/** Refuses a document that is too deep or too large, before validation spends time on it. */
export function checkDocumentSize({ definitions }: DocumentNode, limits: Limits): ArgumentUse {
  const { queryDepth, queryFields } = limits;
  const fragments = new Map(
    definitions.flatMap((node) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node.selectionSet] as const] : [],
    ),
  );
  const unused = new Set(fragments.values());
  const use: ArgumentUse = { bytes: 0, variables: new Map() };
  const namesakes = new Map<string, { count: number; bytes: number }>();
  let [count, aliases, compared] = [0, 0, 0];

  function countArguments(node: FieldNode, path: string): void {
    const { bytes, variables } = weighArguments(node);
    if ((use.bytes += bytes) > limits.dataBytes) throw tooMuchData(limits);
    for (const name of variables) use.variables.set(name, (use.variables.get(name) ?? 0) + 1);
    const earlier = namesakes.get(path) ?? { count: 0, bytes: 0 };
    namesakes.set(path, { count: earlier.count + 1, bytes: earlier.bytes + bytes });
    if ((compared += earlier.count * bytes + earlier.bytes) > COMPARED_BYTES)
      throw overLimit(`A query repeats "${node.name.value}" with its arguments too often. Select it once.`);
  }

  function walk(set: SelectionSetNode, room: number, within: readonly string[], path: string): void {
    unused.delete(set);
    if (room <= 0) throw overLimit(`A query may nest at most ${queryDepth} levels deep.`);
    for (const node of set.selections) {
      if (++count > queryFields) throw overLimit(`A query may have at most ${queryFields} fields.`);
      if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, room, within, path);
      else if (node.kind === Kind.FIELD) walkField(node, room, within, path);
      else {
        // A cycle, like an unknown name, is for validation to report.
        const fragment = within.includes(node.name.value) ? undefined : fragments.get(node.name.value);
        if (fragment) walk(fragment, room, [...within, node.name.value], path);
      }
    }
  }

  function walkField(node: FieldNode, room: number, within: readonly string[], parent: string): void {
    const { name, alias, selectionSet } = node;
    const isSchema = name.value === '__schema' || name.value === '__type';
    const multiplies = alias && (name.value === '__schema' || parent.startsWith('__'));
    if (multiplies && ++aliases > INTROSPECTION_ALIASES)
      throw overLimit(`A query for the schema may have at most ${INTROSPECTION_ALIASES} aliases.`);
    const path = `${isSchema ? '__' : ''}${parent}.${(alias ?? name).value.slice(0, 100)}`;
    if (node.arguments?.length) countArguments(node, path);
    if (selectionSet) walk(selectionSet, isSchema ? INTROSPECTION_DEPTH : room - 1, within, path);
  }

  for (const node of definitions) {
    if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, queryDepth, [], '');
  }
  for (const set of unused) walk(set, INTROSPECTION_DEPTH, [], '');
  return use;
}

/** Refuses JSON that is nested deeper than any filter or row within the limits, before anything recurses into it. */
export function checkJsonDepth(value: unknown, { queryDepth, filterDepth }: Limits): void {
  const most = 2 * Math.max(queryDepth, filterDepth) + 64;
  function descend(item: unknown, depth: number): void {
    if (depth > most) throw overLimit(`JSON may nest at most ${most} levels deep.`);
    if (typeof item !== 'object' || item === null) return;
    for (const inner of Array.isArray(item) ? item : Object.values(item)) descend(inner, depth + 1);
  }
  descend(value, 0);
}
