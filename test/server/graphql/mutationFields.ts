import { GraphQLID, GraphQLString, type GraphQLInputObjectType } from 'graphql';
import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { lowerFirst, upperFirst } from '../../../src/model/naming.js';
import { badQuery, quote } from '../../../src/query/EntityError.js';
import type { Filter } from '../../../src/query/filter.js';
import { parseWire } from '../../../src/query/parseWire.js';
import { named } from '../../../src/query/path.js';
import type { WireFilters } from '../../../src/query/wire.js';
import type { Scope } from '../service/Scope.js';
import { deleteByIds, writeMatching, writeRows, type WriteAction } from '../service/writes.js';
import type { EntityTypes, Field } from './EntityTypes.js';
import { planRows } from './planSelection.js';
import { BooleanObject, IdObject, IntIdObject, listOf, TARGET_ARGUMENTS, typed } from './sharedTypes.js';

interface ConditionalArguments extends Pick<WireFilters, 'ids' | 'conditions'> {
  fieldsToUpdate?: (string | null)[] | null;
  valuesToUpdate?: Values | null;
}

/** Leaving the arguments out by mistake must not mean every row. */
function targetsOf(scope: Scope, entity: EntityInfo, { ids, conditions }: ConditionalArguments): Filter {
  if (!ids && !conditions?.flat().some(Boolean))
    throw badQuery('A conditional mutation needs ids or a condition.');
  return parseWire(entity, { ids, conditions }, scope.core.limits);
}

function valuesOf(entity: EntityInfo, { fieldsToUpdate, valuesToUpdate }: ConditionalArguments): Values {
  if (!fieldsToUpdate?.length) throw badQuery('fieldsToUpdate needs at least one field.');
  const entries = fieldsToUpdate.map((given) => {
    const { name } = named(entity.storedFields, given ?? '') ?? {};
    if (name === undefined || name === 'id')
      throw badQuery(`${entity.name} has no field ${quote(given)} to update.`);
    if (valuesToUpdate?.[name] === undefined)
      throw badQuery(`valuesToUpdate has no "${name}". To clear it, give null.`);
    return [name, valuesToUpdate[name]] as const;
  });
  return Object.fromEntries(entries);
}

export function mutationFields({ entity, row, input, createInput }: EntityTypes): Record<string, Field> {
  const [name, plural] = [upperFirst(entity.name), upperFirst(entity.plural)];
  const [rowsArgument, idsArgument] = [lowerFirst(plural), `${lowerFirst(name)}Ids`];
  const writer = (action: WriteAction, type: GraphQLInputObjectType): Field => ({
    type: listOf(row),
    args: typed({ [rowsArgument]: listOf(type), mergeReferences: listOf(GraphQLString) }),
    resolve: (_root, args: Record<string, never[] | null>, { scope }, info) =>
      writeRows(
        scope,
        action,
        planRows(scope, entity, info.fieldNodes, info),
        args[rowsArgument] as unknown[],
        args.mergeReferences ?? [],
      ),
  });
  const conditional = (isUpdate: boolean): Field => ({
    type: BooleanObject,
    args: {
      ...TARGET_ARGUMENTS,
      ...(isUpdate && typed({ fieldsToUpdate: listOf(GraphQLString), valuesToUpdate: input })),
    },
    async resolve(_root, args: ConditionalArguments, { scope }) {
      await writeMatching(
        scope,
        entity,
        targetsOf(scope, entity, args),
        isUpdate ? valuesOf(entity, args) : undefined,
      );
      return { value: true };
    },
  });
  return {
    [`create${name}`]: writer('create', createInput),
    [`update${name}`]: writer('update', input),
    [`delete${name}`]: {
      type: listOf(entity.options.key === 'integer' ? IntIdObject : IdObject),
      args: typed({ [idsArgument]: listOf(GraphQLID) }),
      resolve: (_root, args: Values, { scope }) => deleteByIds(scope, entity, args[idsArgument] as unknown[]),
    },
    [`update${plural}Conditional`]: conditional(true),
    [`delete${plural}Conditional`]: conditional(false),
  };
}
