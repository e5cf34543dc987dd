import type { Backend, ListQuery, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { lowerFirst } from '../../model/naming.js';
import { hasCode } from '../../query/EntityError.js';
import { ALL } from '../../query/filter.js';
import type { OrderBy } from '../../query/order.js';
import { KeyLookup } from '../foreign/KeyLookup.js';
import { withRelatedLists } from '../foreign/withRelatedLists.js';
import type { Reader } from '../protocol/createReader.js';
import { selectionText } from '../protocol/selectionText.js';
import { readRow } from '../readRow.js';
import type { Graphql } from '../transport/createGraphql.js';
import { ConditionWriter } from './ConditionWriter.js';
import { narrowSelection } from './narrowSelection.js';
import type { RemoteSchema } from './RemoteSchema.js';
import { trimDates } from './wireValues.js';

/** Sorts by a reference's key in place of the fields behind it, and not at all by those of a `@hasOne`. */
function byOwnFields(entity: EntityInfo, orderBy: readonly OrderBy[]): OrderBy[] {
  return orderBy.flatMap((order) => {
    const relation = entity.findRelation(order.path.split('.')[0] ?? '');
    if (relation?.kind === 'belongsTo') return { ...order, path: relation.field.name };
    return relation?.isList === false ? [] : order;
  });
}

export function createReader(graphql: Graphql, schema: RemoteSchema): Reader {
  /** Some versions sort by the row's own fields only, and no schema tells which. */
  let sortsByPaths = true;

  async function send(
    entity: EntityInfo,
    { filter = ALL, orderBy = [], skip, take, select, withTotal, signal }: ListQuery,
  ) {
    const written = await new ConditionWriter(schema, new KeyLookup({ list }, signal)).write(entity, filter);
    if (!written || (take === 0 && !withTotal)) return { rows: [], ...(withTotal && { total: 0 }) };
    const usesHas = written.has.length > 0;
    const filters = `conditions: $conditions${usesHas ? ', has: $has' : ''}`;
    const name = `${lowerFirst(entity.plural)}Conditional`;
    const page = `rows: ${name}(${filters}, orderBy: $orderBy, skip: $skip, take: $take)`;
    const absent = schema.absentFields(entity);
    const order = orderBy.filter(({ path }) => !absent.includes(path));
    const { rows = [], total } = await graphql<{ rows?: Values[]; total?: { number: number } }>(
      `query ${name}(
        $conditions: [[WhereExpressionGraph]] ${usesHas ? '$has: [[HasConditionType]]' : ''}
        ${take === 0 ? '' : '$orderBy: [OrderByGraph] $skip: Int $take: Int'}
      ) {
        ${take === 0 ? '' : `${page} ${selectionText(entity, narrowSelection(schema, entity, select))}`}
        ${withTotal ? `total: count${entity.plural}Conditional(${filters}) { number }` : ''}
      }`,
      {
        conditions: written.conditions,
        ...(usesHas && { has: written.has }),
        // The server does not break ties, so pages could repeat and skip rows.
        ...(take !== 0 && {
          orderBy: order.some(({ path }) => path === 'id') ? order : [...order, { path: 'id' }],
          skip,
          take,
        }),
      },
      signal,
    );
    return {
      rows: rows.map((row) => trimDates(entity, readRow(entity, row))),
      ...(total && { total: total.number }),
    };
  }

  const page: Backend['list'] = async (entity, query) => {
    const own = byOwnFields(entity, query.orderBy ?? []);
    const usesPaths = sortsByPaths && query.orderBy?.some((order, at) => order !== own[at]);
    try {
      return await send(entity, usesPaths ? query : { ...query, orderBy: own });
    } catch (error) {
      if (!usesPaths || !hasCode(error, 'BAD_QUERY')) throw error;
      const result = await send(entity, { ...query, orderBy: own });
      sortsByPaths = false;
      return result;
    }
  };
  const list: Backend['list'] = withRelatedLists(page, (relation) => schema.hasNavigation(relation));

  return {
    list,
    count: async (entity, query) => (await send(entity, { ...query, take: 0, withTotal: true })).total ?? 0,
  };
}
