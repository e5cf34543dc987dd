import { Kind, type DocumentNode, type SelectionSetNode } from 'graphql';
import { overLimit } from '../errors.js';
import type { Limits } from '../limits.js';

/** Tools ask for the schema in a query that is deeper than any for data. GraphQL's own rule bounds its lists. */
const INTROSPECTION_DEPTH = 120;

/** Refuses a document that is too deep or has too many fields, before validation spends time on it. */
export function checkDocumentSize({ definitions }: DocumentNode, { queryDepth, queryFields }: Limits): void {
  const fragments = new Map(
    definitions.flatMap((node) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node.selectionSet] as const] : [],
    ),
  );
  const unused = new Set(fragments.values());
  let count = 0;

  function walk(set: SelectionSetNode, room: number, within: readonly string[]): void {
    unused.delete(set);
    if (room <= 0) throw overLimit(`A query may nest at most ${queryDepth} levels deep.`);
    for (const node of set.selections) {
      if (++count > queryFields) throw overLimit(`A query may have at most ${queryFields} fields.`);
      if (node.kind !== Kind.FRAGMENT_SPREAD) {
        const isSchema = node.kind === Kind.FIELD && ['__schema', '__type'].includes(node.name.value);
        if (node.selectionSet)
          walk(
            node.selectionSet,
            isSchema ? INTROSPECTION_DEPTH : room - Number(node.kind === Kind.FIELD),
            within,
          );
        continue;
      }
      // A cycle, like an unknown name, is for validation to report.
      const fragment = within.includes(node.name.value) ? undefined : fragments.get(node.name.value);
      if (fragment) walk(fragment, room, [...within, node.name.value]);
    }
  }

  for (const node of definitions) {
    if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, queryDepth, []);
  }
  for (const set of unused) walk(set, INTROSPECTION_DEPTH, []);
}

/** Refuses JSON that is nested deeper than any filter or row within the limits, before anything recurses into it. */
export function checkJsonDepth(value: unknown, { queryDepth, filterDepth }: Limits): void {
  const most = 2 * Math.max(queryDepth, filterDepth) + 64;
  let level: unknown[] = [value];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > most) throw overLimit(`JSON may nest at most ${most} levels deep.`);
    level = level.flatMap((item): unknown[] =>
      typeof item === 'object' && item !== null ? Object.values(item) : [],
    );
  }
}
