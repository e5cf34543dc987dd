import type { Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { compareDigits, exactDigits } from '../../model/fieldTypes/digits.js';
import { isOrdering } from '../../query/comparison.js';
import { badQuery } from '../../query/EntityError.js';
import { ALL, and, related, type Filter, type FilterOf, type Ordering } from '../../query/filter.js';
import { likePattern, patternOf } from '../../query/text.js';
import type { KeyLookup } from '../foreign/KeyLookup.js';
import { fits, rangeOf, toColumn } from './columnValues.js';
import type { Mapping, Mappings } from './Mapping.js';
import type { Column } from './Table.js';

/** An input of the connection-filter plugin. The plugin refuses empty ones, so constants stay booleans. */
export type Where = object | boolean;

const OPERATORS = {
  greaterThan: 'greaterThan',
  greaterThanOrEqual: 'greaterThanOrEqualTo',
  lessThan: 'lessThan',
  lessThanOrEqual: 'lessThanOrEqualTo',
};

function join(kind: 'and' | 'or', items: Where[]): Where {
  const decisive = kind === 'or';
  if (items.includes(decisive)) return decisive;
  const [first = !decisive, ...others] = items.filter((item) => item !== !decisive);
  return others.length === 0 ? first : { [kind]: [first, ...others] };
}

const deny = (where: Where): Where => (typeof where === 'boolean' ? !where : { not: where });

/** Writes a condition tree for the connection-filter plugin. */
export class FilterWriter {
  /** The columns that were compared with a number which a `smallint` cannot hold. */
  readonly mayOverflow = new Map<Column, Mapping>();

  constructor(
    private readonly mappings: Mappings,
    private readonly lookup: KeyLookup,
  ) {}

  async write(entity: EntityInfo, filter: Filter, isDenied = false): Promise<Where> {
    const mapping = this.mappings.of(entity);
    switch (filter.kind) {
      case 'constant':
        return filter.value !== isDenied;
      case 'not':
        return this.write(entity, filter.item, !isDenied);
      case 'and':
      case 'or': {
        const items = await Promise.all(filter.items.map((item) => this.write(entity, item, isDenied)));
        return join((filter.kind === 'and') === isDenied ? 'or' : 'and', items);
      }
      case 'related':
        return this.writeRelated(mapping, filter, isDenied);
      case 'count':
        throw badQuery(`PostGraphile cannot filter by the number of ${entity.name}.${filter.relation}.`);
      default: {
        const [column] = mapping.columnsOf(filter.field);
        if (!column) return (filter.kind === 'isNull') !== isDenied;
        if (filter.kind === 'isNull') {
          const isNull = this.test(mapping, column, 'isNull', !isDenied);
          const isComparable = column.isList || column.operators?.has('equalTo');
          if (!isComparable || !entity.field(filter.field).isEmptyNull) return isNull;
          return join(isDenied ? 'and' : 'or', [
            isNull,
            this.test(mapping, column, isDenied ? 'notEqualTo' : 'equalTo', toColumn(column, [])),
          ]);
        }
        const where = this.compare(mapping, column, filter);
        if (!isDenied || typeof where === 'boolean') return isDenied ? deny(where) : where;
        // SQL's NOT leaves out the nulls, which the condition tree's includes.
        return join('or', [deny(where), this.test(mapping, column, 'isNull', true)]);
      }
    }
  }

  private compare(mapping: Mapping, column: Column, filter: FilterOf<'compare' | 'in'>): Where {
    if (filter.part)
      throw badQuery(`PostGraphile cannot filter by the ${filter.part} of ${filter.field}. Use a range.`);
    const values = filter.kind === 'in' ? filter.values : [filter.value];
    const comparison = filter.kind === 'in' ? 'equal' : filter.comparison;
    if (mapping.entity.field(filter.field).comparesAs === 'list') {
      const items = values.filter((value) => fits(column, value));
      return (
        items.length > 0 && this.test(mapping, column, column.isList ? 'overlaps' : 'containsAnyKeys', items)
      );
    }
    if (filter.field === 'id' && mapping.key.length > 1) {
      if (isOrdering(comparison))
        throw badQuery(`The key of ${mapping.entity.name} has several parts. Compare those.`);
      const keys = values.map((id) => mapping.keyOf(id as Id)).filter((key) => key !== undefined);
      const matches = (key: Record<string, unknown>) =>
        join(
          'and',
          mapping.key.map((part) => this.test(mapping, part, 'equalTo', key[part.name])),
        );
      return join('or', keys.map(matches));
    }
    if (column.scalar === 'Int' || column.isDomain) {
      if (values.some((value) => Math.abs(Number(value)) > 32_767)) this.mayOverflow.set(column, mapping);
    }
    if (isOrdering(comparison)) return this.order(mapping, column, comparison, values[0]);
    // Only the screens ignore accents, and their search may come upon such a column among those that name a row.
    if (column.isOpaque && filter.ignoreAccents) return false;
    if (column.scalar === 'String' && (comparison !== 'equal' || filter.ignoreCase)) {
      // The plugin's own `includes` leaves a backslash unescaped.
      const operator = filter.ignoreCase ? 'likeInsensitive' : 'like';
      const tests = values.map((text) =>
        this.test(mapping, column, operator, likePattern(patternOf(comparison, String(text)))),
      );
      // LIKE sees the spaces that pad a `char(n)`, and equality does not.
      if (comparison === 'equal' && column.operators?.has('inInsensitive'))
        tests.push(this.test(mapping, column, 'inInsensitive', values));
      return join('or', tests);
    }
    // A search has no parts to match in other types, and PostgreSQL would fail on most text as an address or a range.
    if (comparison !== 'equal' && column.scalar !== 'BigInt') return false;
    const possible = values
      .filter((value) => fits(column, value))
      .map((value) =>
        toColumn(column, column.scalar === 'BigInt' ? String(value).replace(/\..*/, '') : value),
      );
    return possible.length > 0 && this.test(mapping, column, 'in', possible);
  }

  /** An integer column can be compared only with one of its own values, so a bound moves to the nearest. */
  private order(mapping: Mapping, column: Column, comparison: Ordering, bound: unknown): Where {
    const [range, digits] = [rangeOf(column), exactDigits(bound)];
    if (!range || digits === undefined)
      return this.test(mapping, column, OPERATORS[comparison], toColumn(column, bound));
    const whole = BigInt(digits.replace(/\..*/, ''));
    const nearest = String(whole < range[0] ? range[0] : whole > range[1] ? range[1] : whole);
    const shift = compareDigits(nearest, digits);
    const isLowerBound = comparison.startsWith('greater');
    const isWithin = shift > 0 === isLowerBound;
    const operator = `${isLowerBound ? 'greaterThan' : 'lessThan'}${isWithin ? 'OrEqualTo' : ''}`;
    return this.test(
      mapping,
      column,
      shift === 0 ? OPERATORS[comparison] : operator,
      toColumn(column, nearest),
    );
  }

  private test({ table }: Mapping, column: Column, operator: string, value: unknown): Where {
    if (!table.filter)
      throw badQuery(
        'PostGraphile has no filters. Start it with --append-plugins postgraphile-plugin-connection-filter.',
      );
    if (!column.operators?.has(operator)) {
      const cause = column.isOpaque ? 'It has no filters for this type.' : 'The column may need an index.';
      throw badQuery(`PostGraphile does not offer "${operator}" on ${table.name}.${column.name}. ${cause}`);
    }
    return { [column.name]: { [operator]: value } };
  }

  private async writeRelated(mapping: Mapping, test: FilterOf<'related'>, isDenied: boolean): Promise<Where> {
    const relation = mapping.entity.relation(test.relation);
    const via = relation.kind === 'manyToMany' ? relation.join : undefined;
    const field = via ? mapping.referenceOf(via.from)?.backField : mapping.navigationOf(relation);
    if (!field || !mapping.table.filter?.getFields()[field])
      return this.write(mapping.entity, await this.lookup.flatten(mapping.entity, test), isDenied);

    const target = via?.entity ?? relation.target;
    const filter = via ? and(test.through ?? ALL, related(via.to.name, test.filter)) : test.filter;
    const written = await this.write(target, filter);
    if (written === false) return isDenied;
    const inner =
      written === true ? await this.write(target, { kind: 'isNull', field: 'id' }, true) : written;
    const where = { [field]: relation.kind === 'belongsTo' ? inner : { some: inner } };
    return isDenied ? deny(where) : where;
  }
}
