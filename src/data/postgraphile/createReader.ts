import type { Backend, ListQuery, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { ALL } from '../../query/filter.js';
import { KeyLookup } from '../foreign/KeyLookup.js';
import { withRelatedLists } from '../foreign/withRelatedLists.js';
import type { Graphql } from '../transport/createGraphql.js';
import { FilterWriter, type Where } from './FilterWriter.js';
import type { Mappings } from './Mapping.js';
import { orderOf } from './orderOf.js';
import { refusalOf } from './refusalOf.js';
import { selectRows } from './selectRows.js';

const ADVICE = 'Narrow it, or set connectionFilterRelations in PostGraphile.';
const SMALLINT = /out of range for type smallint/;
const NO_ORDER = /could not identify an ordering operator/;

export function createReader(graphql: Graphql, mappings: Mappings): Pick<Backend, 'list' | 'count'> {
  async function send(entity: EntityInfo, query: ListQuery, where: Where) {
    const { orderBy, skip, take, select, withTotal, signal } = query;
    const mapping = mappings.of(entity);
    const { table } = mapping;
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
  }

  /** Asks which of some columns are a `smallint`, and gives whether any was not known to be one. */
  async function findSmall(columns: FilterWriter['mayOverflow'], signal: AbortSignal | undefined) {
    const unknown = [...columns].filter(([column]) => !column.isSmall);
    for (const [column, { entity }] of unknown) {
      await send(entity, { take: 0, withTotal: true, signal }, { [column.name]: { in: [32_768] } }).catch(
        (error) => {
          if (SMALLINT.test(String(error))) column.isSmall = true;
        },
      );
    }
    return unknown.some(([column]) => column.isSmall);
  }

  /** The schema tells neither a `smallint` nor a type without an order, so their refusals lead to a second try. */
  const page: Backend['list'] = async (entity, query) => {
    const { filter = ALL, orderBy = [], signal } = query;
    const writer = new FilterWriter(mappings, new KeyLookup({ list }, signal, ADVICE));
    const where = await writer.write(entity, filter);
    try {
      return await send(entity, query, where);
    } catch (error) {
      if (SMALLINT.test(String(error)) && (await findSmall(writer.mayOverflow, signal)))
        return page(entity, query);
      const isOpaque = (path: string) =>
        entity.findField(path) &&
        mappings
          .of(entity)
          .columnsOf(path)
          .some((column) => column.isOpaque);
      const sound = orderBy.filter(({ path }) => !isOpaque(path));
      if (!NO_ORDER.test(String(error)) || sound.length === orderBy.length) throw error;
      return send(entity, { ...query, orderBy: sound }, where);
    }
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
