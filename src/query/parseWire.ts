import { COMPARISONS, compareCount, compareField, compareWithNull, positiveOf } from './comparison.js';
import { badQuery, EntityError, quote } from './EntityError.js';
import { ALL, and, NONE, not, or, related, type Filter, type Leniency } from './filter.js';
import { parsePath, type Path } from './path.js';
import type { EntityShape, RelationShape } from './shape.js';
import type { HasCondition, WhereExpression, WireFilters } from './wire.js';
import { withIds } from './withIds.js';

interface FilterLimits {
  /** Groups and relations, one inside another. */
  filterDepth: number;
  /** Comparisons in one filter. */
  filterTerms: number;
}

const CASES = ['ordinal', 'currentculture', 'invariantculture'];

const isPresent = <T>(value: T | null | undefined): value is T => value !== null && value !== undefined;

function itemsOf<T>(list: readonly (T | null)[] | T | null | undefined): T[] {
  return (Array.isArray(list) ? (list as (T | null)[]) : [list as T | null]).filter(isPresent);
}

const normalise = (name: unknown) => String(name).replaceAll('_', '').toLowerCase();

function choice<T extends string>(what: string, given: unknown, options: readonly T[]): T {
  const found = options.find((option) => option.toLowerCase() === normalise(given));
  if (!found) throw badQuery(`${quote(given)} is not a ${what}. Use one of: ${options.join(', ')}.`);
  return found;
}

function leniencyOf(given: unknown): Leniency {
  if (!isPresent(given)) return {};
  const name = normalise(given);
  if (name === 'ignoreaccents') return { ignoreCase: true, ignoreAccents: true };
  if (!CASES.includes(name.replace(/ignorecase$/, ''))) {
    throw badQuery(`${quote(given)} is not a case. Use ORDINAL, ORDINAL_IGNORE_CASE or IGNORE_ACCENTS.`);
  }
  return { ignoreCase: name.endsWith('ignorecase') };
}

/** A test of a path's end, and its outcome where a reference on the way is empty. */
interface EndTest {
  filter: Filter;
  ifAbsent: boolean;
}

function testEnd({ entity, end }: Path, expression: WhereExpression): EndTest {
  const { positive, denied } = positiveOf(
    choice('comparison', expression.comparison ?? 'equal', COMPARISONS),
  );
  const leniency = leniencyOf(expression.case);
  const given: unknown[] = Array.isArray(expression.value) ? expression.value : [expression.value ?? null];
  if (positive !== 'in' && given.length > 1) {
    throw badQuery(`${positive} on ${quote(expression.path)} takes one value. Use "in" for a list.`);
  }
  const values = given.filter(isPresent);
  const wantsNull =
    positive === 'in' ? isPresent(expression.value) && values.length < given.length : values.length === 0;
  if (wantsNull && positive !== 'equal' && positive !== 'in') {
    throw badQuery(`${positive} on ${quote(expression.path)} needs a value.`);
  }
  let filter: Filter;
  if (end.kind === 'field') {
    const compared =
      values.length === 0
        ? NONE
        : compareField({
            entity,
            field: end.field,
            part: end.part,
            comparison: positive,
            values,
            ...leniency,
          });
    filter = or(compared, wantsNull ? compareWithNull(entity, end.field) : NONE);
  } else if (end.kind === 'count') {
    filter = compareCount({ relation: end.relation.name, filter: ALL }, positive, values);
  } else {
    if (values.length > 0)
      throw badQuery(`${entity.name}.${end.relation.name} is a relation: compare one of its fields.`);
    filter = wantsNull ? not(related(end.relation.name, ALL)) : NONE;
  }
  return { filter: denied ? not(filter) : filter, ifAbsent: wantsNull !== denied };
}

function along(steps: readonly RelationShape[], end: EndTest): Filter {
  return steps.reduceRight((inner, step): EndTest => {
    if (!step.isList && inner.ifAbsent)
      return { filter: not(related(step.name, not(inner.filter))), ifAbsent: true };
    return { filter: related(step.name, inner.filter), ifAbsent: false };
  }, end).filter;
}

class WireParser {
  private terms = 0;

  constructor(private readonly limits: FilterLimits) {}

  /** Folds left to right: each item's connector joins it to the next. */
  where(entity: EntityShape, list: WireFilters['where'], depth: number): Filter {
    let result = ALL;
    let connect = and;
    for (const expression of itemsOf(list)) {
      result = connect(result, this.expression(entity, expression, depth));
      connect = choice('connector', expression.connector ?? 'and', ['and', 'or']) === 'or' ? or : and;
    }
    return result;
  }

  /** OR inside an inner list, AND between lists. */
  lists<T>(lists: ((T | null)[] | null)[] | null | undefined, parse: (item: T) => Filter): Filter {
    return and(
      ...itemsOf(lists)
        .map((list) => itemsOf<T>(list))
        .filter((list) => list.length > 0)
        .map((list) => or(...list.map(parse))),
    );
  }

  expression(entity: EntityShape, expression: WhereExpression, depth: number): Filter {
    this.spend(depth);
    const group = itemsOf(expression.groupedExpressions);
    let filter: Filter;
    if (group.length > 0) {
      // With a path, the group is about the related rows, so that all of it has to hold for one of them.
      filter = expression.path
        ? this.within(entity, expression.path, depth, (target, inner) => this.where(target, group, inner))
        : this.where(entity, group, depth + 1);
    } else {
      const path = this.path(entity, expression.path, depth);
      filter = along(path.steps, testEnd(path, expression));
    }
    return expression.negate ? not(filter) : filter;
  }

  has(entity: EntityShape, has: HasCondition): Filter {
    this.spend(1);
    const filter = this.within(entity, has.path, 1, (target, depth) =>
      this.lists(has.conditions, (expression) => this.expression(target, expression, depth)),
    );
    return has.negate ? not(filter) : filter;
  }

  private within(
    entity: EntityShape,
    text: unknown,
    depth: number,
    inner: (target: EntityShape, depth: number) => Filter,
  ): Filter {
    const { steps, end } = this.path(entity, text, depth);
    if (end.kind !== 'relation') throw badQuery(`${quote(text)} is not a relation of ${entity.name}.`);
    return along([...steps, end.relation], {
      filter: inner(end.relation.target, depth + steps.length + 1),
      ifAbsent: false,
    });
  }

  private path(entity: EntityShape, text: unknown, depth: number): Path {
    if (typeof text !== 'string') throw badQuery('A condition needs a path or groupedExpressions.');
    const path = parsePath(entity, text);
    this.checkDepth(depth + path.steps.length);
    return path;
  }

  private spend(depth: number): void {
    this.checkDepth(depth);
    if (++this.terms > this.limits.filterTerms) {
      throw new EntityError(
        'LIMIT_EXCEEDED',
        `A filter may have at most ${this.limits.filterTerms} conditions.`,
      );
    }
  }

  private checkDepth(depth: number): void {
    if (depth > this.limits.filterDepth) {
      throw new EntityError(
        'LIMIT_EXCEEDED',
        `A filter may nest at most ${this.limits.filterDepth} levels deep.`,
      );
    }
  }
}

/** Turns the protocol's filter arguments into a checked filter. */
export function parseWire(entity: EntityShape, filters: WireFilters, limits: FilterLimits): Filter {
  const parser = new WireParser(limits);
  return and(
    isPresent(filters.id) ? withIds(entity, [filters.id]) : ALL,
    isPresent(filters.ids) ? withIds(entity, itemsOf(filters.ids)) : ALL,
    parser.where(entity, filters.where, 1),
    parser.lists(filters.conditions, (expression) => parser.expression(entity, expression, 1)),
    parser.lists(filters.has, (has) => parser.has(entity, has)),
  );
}
