import { getNamedType, isInputObjectType } from 'graphql';
import type { Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { isOrdering } from '../../query/comparison.js';
import { badQuery } from '../../query/EntityError.js';
import { ALL, and, related, type Filter, type FilterOf } from '../../query/filter.js';
import { likePattern, patternOf } from '../../query/text.js';
import type { KeyLookup } from '../foreign/KeyLookup.js';
import { fits, toColumn } from './columnValues.js';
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
        if (filter.kind === 'isNull') return this.test(mapping, column, 'isNull', !isDenied);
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
    if (isOrdering(comparison))
      return this.test(mapping, column, OPERATORS[comparison], toColumn(column, values[0]));
    // The plugin's own `includes` leaves a backslash unescaped.
    if (column.type.name === 'String' && (comparison !== 'equal' || filter.ignoreCase)) {
      const operator = filter.ignoreCase ? 'likeInsensitive' : 'like';
      return join(
        'or',
        values.map((text) =>
          this.test(mapping, column, operator, likePattern(patternOf(comparison, String(text)))),
        ),
      );
    }
    // A search has no parts to match in other types, and PostgreSQL would fail on most text as an address or a range.
    if (comparison !== 'equal' && column.type.name !== 'BigInt') return false;
    const possible = values.filter((value) => fits(column, value)).map((value) => toColumn(column, value));
    return possible.length > 0 && this.test(mapping, column, 'in', possible);
  }

  private test({ table }: Mapping, column: Column, operator: string, value: unknown): Where {
    if (!table.filter)
      throw badQuery(
        'PostGraphile has no filters. Start it with --append-plugins postgraphile-plugin-connection-filter.',
      );
    const operators = getNamedType(table.filter.getFields()[column.name]?.type);
    if (!isInputObjectType(operators) || !operators.getFields()[operator])
      throw badQuery(
        `PostGraphile does not offer "${operator}" on ${table.name}.${column.name}. The column may need an index.`,
      );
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
