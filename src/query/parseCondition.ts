import {
  COMPARISONS,
  compareCount,
  compareField,
  compareWithNull,
  positiveOf,
  type Comparison,
  type PositiveComparison,
} from './comparison.js';
import { badQuery, quote } from './EntityError.js';
import { ALL, and, NONE, not, or, related, type Filter } from './filter.js';
import { isEmpty } from './isEmpty.js';
import { isRecord } from './isRecord.js';
import type { EntityShape, FieldShape, RelationShape } from './shape.js';

const operatorsOf = (test: unknown) => (isRecord(test) ? test : { equal: test });

class ConditionParser {
  /** How many comparisons with a missing value have been met. A negation around one matches nothing. */
  private missing = 0;

  parse(entity: EntityShape, condition: unknown): Filter {
    if (typeof condition === 'boolean') return condition ? ALL : NONE;
    if (isEmpty(condition)) return this.nothing();
    if (condition instanceof Promise) throw badQuery(`A condition on ${entity.name} cannot be a promise.`);
    if (!isRecord(condition))
      throw badQuery(`A condition on ${entity.name} must be an object, not ${quote(condition)}.`);
    return and(...Object.entries(condition).map(([key, test]) => this.entry(entity, key, test)));
  }

  private nothing(): Filter {
    this.missing++;
    return NONE;
  }

  private unlessMissing(build: () => Filter): Filter {
    const before = this.missing;
    const filter = build();
    return this.missing === before ? filter : NONE;
  }

  private entry(entity: EntityShape, key: string, test: unknown): Filter {
    if (key === 'not') return this.unlessMissing(() => not(this.parse(entity, test)));
    if (key === 'and' || key === 'or') {
      if (!Array.isArray(test)) throw badQuery(`"${key}" in a condition on ${entity.name} takes a list.`);
      return (key === 'and' ? and : or)(...test.map((item) => this.parse(entity, item)));
    }
    const field = entity.findField(key);
    if (field) return this.field(entity, field, test);
    const relation = entity.findRelation(key);
    if (!relation) throw badQuery(`${entity.name} has no field ${quote(key)}.`);
    if (!relation.isList) return related(key, this.parse(relation.target, test));
    return this.children(entity, relation, test);
  }

  private children(entity: EntityShape, relation: RelationShape, test: unknown): Filter {
    if (isEmpty(test)) return this.nothing();
    const keys = isRecord(test) ? Object.keys(test) : [];
    if (!isRecord(test) || keys.length === 0 || keys.some((key) => key !== 'some' && key !== 'count')) {
      throw badQuery(`${entity.name}.${relation.name} is a list: test it with { some } or { count }.`);
    }
    const reach = { relation: relation.name, filter: ALL };
    return and(
      'some' in test ? related(relation.name, this.parse(relation.target, test.some)) : ALL,
      'count' in test
        ? this.operators(
            `${entity.name}.${relation.name}.count`,
            operatorsOf(test.count),
            ALL,
            (comparison, values) => compareCount(reach, comparison, values),
          )
        : ALL,
    );
  }

  private field(entity: EntityShape, field: FieldShape, test: unknown): Filter {
    const subject = `${entity.name}.${field.name}`;
    const { ignoreCase, ...operators } = operatorsOf(test);
    return this.operators(subject, operators, not(compareWithNull(entity, field)), (comparison, values) =>
      compareField({ entity, field, comparison, values, ignoreCase: ignoreCase === true }),
    );
  }

  private operators(
    subject: string,
    operators: Record<string, unknown>,
    present: Filter,
    compare: (comparison: PositiveComparison, values: unknown[]) => Filter,
  ): Filter {
    const entries = Object.entries(operators);
    if (entries.length === 0) throw badQuery(`The test of ${subject} has no operator.`);
    return and(
      ...entries.map(([name, given]) => {
        if (name !== 'isNull' && !COMPARISONS.includes(name as Comparison)) {
          throw badQuery(`${quote(name)} is not an operator, in the test of ${subject}.`);
        }
        if (isEmpty(given)) return this.nothing();
        if (name === 'isNull') return given ? not(present) : present;
        const { positive, denied } = positiveOf(name as Comparison);
        if (positive === 'in' && !Array.isArray(given))
          throw badQuery(`"${name}" in the test of ${subject} takes a list.`);
        const all: unknown[] = positive === 'in' ? (given as unknown[]) : [given];
        const values = all.filter((value) => !isEmpty(value));
        if (values.length < all.length) this.missing++;
        const filter = compare(positive, values);
        if (!denied) return filter;
        return values.length < all.length ? NONE : and(present, not(filter));
      }),
    );
  }
}

/** Turns a `Condition`, or a boolean, into a checked filter. */
export const parseCondition = (entity: EntityShape, condition: unknown): Filter =>
  new ConditionParser().parse(entity, condition);
