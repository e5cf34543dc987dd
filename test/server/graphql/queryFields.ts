import { lowerFirst, upperFirst } from '../../../src/model/naming.js';
import { parseWire } from '../../../src/query/parseWire.js';
import { notFound } from '../errors.js';
import { readPage, readRows } from '../service/readRows.js';
import { countRows } from '../service/selectRows.js';
import { connectionOf, queryOf, type ListArguments } from './arguments.js';
import type { EntityTypes, Field } from './EntityTypes.js';
import { fieldsUnder, planConnection, planRows } from './planSelection.js';
import {
  CONNECTION_ARGUMENTS,
  FILTER_ARGUMENTS,
  LIST_ARGUMENTS,
  listOf,
  NumberObject,
} from './sharedTypes.js';

/** The first row of those that a list with the same arguments would give. */
export function singleRowField({ entity, row }: EntityTypes): Field {
  return {
    type: row,
    args: LIST_ARGUMENTS,
    async resolve(_root, args: ListArguments, { scope }, info) {
      const [found] = await readRows(
        scope,
        planRows(scope, entity, info.fieldNodes, info),
        queryOf(scope, entity, { ...args, take: Math.min(args.take ?? 1, 1) }),
      );
      if (!found) throw notFound();
      return found;
    },
  };
}

export function queryFields({ entity, row, connection }: EntityTypes): Record<string, Field> {
  const plural = lowerFirst(entity.plural);
  const list: Field = {
    type: listOf(row),
    args: LIST_ARGUMENTS,
    resolve: (_root, args: ListArguments, { scope }, info) =>
      readRows(scope, planRows(scope, entity, info.fieldNodes, info), queryOf(scope, entity, args)),
  };
  const count: Field = {
    type: NumberObject,
    args: FILTER_ARGUMENTS,
    resolve: async (_root, args: ListArguments, { scope }) => ({
      number: await countRows(scope, entity, parseWire(entity, args, scope.core.limits)),
    }),
  };
  const paged: Field = {
    type: connection,
    args: CONNECTION_ARGUMENTS,
    async resolve(_root, args: ListArguments, { scope }, info) {
      const query = queryOf(scope, entity, args, true);
      const onlyCounts = fieldsUnder(info.fieldNodes, info).every(
        ({ name }) => name.value === 'totalCount' || name.value === '__typename',
      );
      if (onlyCounts) return { totalCount: await countRows(scope, entity, query.filter) };
      return connectionOf(await readPage(scope, planConnection(scope, entity, info.fieldNodes, info), query));
    },
  };
  return {
    [plural]: list,
    [`${plural}Conditional`]: list,
    [`${plural}Connection`]: paged,
    [`count${upperFirst(plural)}`]: count,
    [`count${upperFirst(plural)}Conditional`]: count,
  };
}
