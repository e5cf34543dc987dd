import type { Backend, Values } from '../../model/Backend.js';
import { ALL } from '../../query/filter.js';
import { KeyLookup } from '../foreign/KeyLookup.js';
import { withRelatedLists } from '../foreign/withRelatedLists.js';
import type { Graphql } from '../transport/createGraphql.js';
import { FilterWriter } from './FilterWriter.js';
import type { Mappings } from './Mapping.js';
import { orderOf } from './orderOf.js';
import { refusalOf } from './refusalOf.js';
import { selectRows } from './selectRows.js';

const ADVICE = 'Narrow it, or set connectionFilterRelations in PostGraphile.';

export function createReader(graphql: Graphql, mappings: Mappings): Pick<Backend, 'list' | 'count'> {
  const page: Backend['list'] = async (
    entity,
    { filter = ALL, orderBy, skip, take, select, withTotal, signal },
  ) => {
    const mapping = mappings.of(entity);
    const { table } = mapping;
    const where = await new FilterWriter(mappings, new KeyLookup({ list }, signal, ADVICE)).write(
      entity,
      filter,
    );
    if (where === false) return { rows: [], ...(withTotal && { total: 0 }) };

    const { text, read } = selectRows(mappings, entity, select);
    const parameters = [
      ['first', 'Int', take],
      ['offset', 'Int', skip],
      ...(table.orderBy
        ? [['orderBy', `[${table.orderBy.name}!]`, orderOf(mappings, entity, orderBy)] as const]
        : []),
      ...(table.filter ? [['filter', table.filter.name, where === true ? undefined : where] as const] : []),
    ] as const;
    const { result } = await graphql<{ result: { nodes?: Values[]; totalCount?: number } }>(
      `query ${table.listField}(${parameters.map(([name, type]) => `$${name}: ${type}`).join(', ')}) {
        result: ${table.listField}(${parameters.map(([name]) => `${name}: $${name}`).join(', ')}) {
          ${take === 0 ? '__typename' : `nodes ${text}`} ${withTotal ? 'totalCount' : ''}
        }
      }`,
      Object.fromEntries(parameters.map(([name, , value]) => [name, value])),
      signal,
    ).catch((error: unknown) => {
      throw refusalOf(error, mapping);
    });
    return { rows: result.nodes?.map(read) ?? [], ...(withTotal && { total: result.totalCount }) };
  };
  const list = withRelatedLists(
    page,
    (relation) => mappings.of(relation.entity).navigationOf(relation) !== undefined,
  );

  return {
    list,
    count: async (entity, query) => (await page(entity, { ...query, take: 0, withTotal: true })).total ?? 0,
  };
}
