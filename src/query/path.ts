import { DATE_PARTS } from './comparison.js';
import { badQuery, quote } from './EntityError.js';
import type { DatePart } from './filter.js';
import type { EntityShape, FieldShape, RelationShape } from './shape.js';

export type PathEnd =
  | { kind: 'field'; field: FieldShape; part?: DatePart }
  | { kind: 'relation' | 'count'; relation: RelationShape };

/** A path's relations in order, the entity that they lead to, and what it names there. */
export interface Path {
  steps: RelationShape[];
  entity: EntityShape;
  end: PathEnd;
}

/** The item with exactly that name, or else the first with that name in another letter case. */
export function named<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const lower = name.toLowerCase();
  return items.find((item) => item.name === name) ?? items.find((item) => item.name.toLowerCase() === lower);
}

/** Reads `company.content`, `employees[age]`, `employees.count` or `born.year`, in any letter case. */
export function parsePath(root: EntityShape, path: string): Path {
  const malformed = () => badQuery(`${quote(path)} is not a path of ${root.name}.`);
  const [, body, closers] = /^(\w+(?:[.[]\w+)*)(\]*)$/.exec(path) ?? [];
  if (!body || closers?.length !== body.split('[').length - 1) throw malformed();
  const tokens = body.split(/([.[])/);
  const steps: RelationShape[] = [];
  let entity = root;
  for (let at = 0; ; at += 2) {
    const [name = '', separator, next] = tokens.slice(at, at + 3);
    const suffix = separator === '.' && at + 3 === tokens.length ? next?.toLowerCase() : undefined;
    const field = entity.findRelation(name) ? undefined : named(entity.fields, name);
    if (field) {
      if (!separator) return { steps, entity, end: { kind: 'field', field } };
      const part = DATE_PARTS.find((candidate) => candidate === suffix);
      if (!part || field.comparesAs !== 'date') throw malformed();
      return { steps, entity, end: { kind: 'field', field, part } };
    }
    const relation = named(entity.relations, name);
    if (!relation) throw badQuery(`${entity.name} has no field ${quote(name)}.`);
    if (!separator) return { steps, entity, end: { kind: 'relation', relation } };
    const { isList } = relation;
    if (isList && suffix === 'count') return { steps, entity, end: { kind: 'count', relation } };
    if (isList !== (separator === '[')) {
      const form = isList ? `a list: write ${relation.name}[field]` : `one row: write ${relation.name}.field`;
      throw badQuery(`${entity.name}.${relation.name} is ${form}.`);
    }
    steps.push(relation);
    entity = relation.target;
  }
}
