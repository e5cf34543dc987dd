import type { Backend, Values } from '../../model/Backend.js';
import { lowerFirst, upperFirst } from '../../model/naming.js';
import { ALL, isNone } from '../../query/filter.js';
import { readRow } from '../readRow.js';
import type { Graphql } from '../transport/createGraphql.js';
import type { Detector } from './Detector.js';
import { listArguments } from './listArguments.js';
import { selectionText } from './selectionText.js';

export type Reader = Pick<Backend, 'list' | 'count'>;

/** The protocol's queries. A page, its references and its total are one request. */
export function createReader(graphql: Graphql, detector: Detector): Reader {
  return {
    async list(entity, query) {
      const { filter = ALL, skip, take, select, withTotal, signal } = query;
      if (isNone(filter)) return { rows: [], ...(withTotal && { total: 0 }) };
      const name = lowerFirst(entity.plural);
      const withActions = select?.withRights && (await detector.hasActions(entity));
      const { rows, total } = await graphql<{ rows: Values[]; total?: { number: number } }>(
        `query ${name}($where: [WhereExpressionGraph], $orderBy: [OrderByGraph], $skip: Int, $take: Int) {
          rows: ${name}(where: $where, orderBy: $orderBy, skip: $skip, take: $take) ${selectionText(entity, select, withActions)}
          ${withTotal ? `total: count${upperFirst(entity.plural)}(where: $where) { number }` : ''}
        }`,
        { ...(await listArguments(detector, entity, query)), skip, take },
        signal,
      );
      return { rows: rows.map((row) => readRow(entity, row)), ...(total && { total: total.number }) };
    },
    async count(entity, { filter = ALL, signal }) {
      if (isNone(filter)) return 0;
      const name = `count${upperFirst(entity.plural)}`;
      const { total } = await graphql<{ total: { number: number } }>(
        `query ${name}($where: [WhereExpressionGraph]) { total: ${name}(where: $where) { number } }`,
        await listArguments(detector, entity, { filter }),
        signal,
      );
      return total.number;
    },
  };
}
