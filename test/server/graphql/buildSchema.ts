import { assertValidSchema, GraphQLObjectType, GraphQLSchema } from 'graphql';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { lowerFirst } from '../../../src/model/naming.js';
import type { Core } from '../Core.js';
import { actionsOf } from '../service/actions/actionsOf.js';
import { actionField } from './actionField.js';
import { additionFields } from './additionFields.js';
import { EntityTypes, type Field } from './EntityTypes.js';
import { extend } from './extend.js';
import { mutationFields } from './mutationFields.js';
import { Namespace } from './Namespace.js';
import { queryFields, singleRowField } from './queryFields.js';
import { SCALARS } from './scalars.js';
import { changesField, subscriptionFields } from './subscriptionFields.js';
import { mutationNameOf, nameTypes } from './typeNames.js';

type Fields = Record<string, Field>;

function gather(
  all: readonly EntityTypes[],
  fieldsOf: (types: EntityTypes) => Fields,
  space = new Namespace(),
): Fields[] {
  return all.map((types) => {
    const fields = fieldsOf(types);
    for (const name of Object.keys(fields)) space.require(types.entity, name);
    return fields;
  });
}

/** The field for one row gives way to a list, as where `Settings` stands beside `Setting`. */
function gatherQueries(all: readonly EntityTypes[]): Fields[] {
  const space = new Namespace();
  const lists = gather(all, queryFields, space);
  const singles = space.share(all, ({ entity }) => lowerFirst(entity.name), 'Record');
  return all.map((types, at) => ({ [singles.get(types) as string]: singleRowField(types), ...lists[at] }));
}

function gatherMutations(core: Core, all: readonly EntityTypes[]): Fields[] {
  const space = new Namespace();
  const writes = gather(all, mutationFields, space);
  const actions = all.flatMap((types) =>
    actionsOf(core, types.entity).map((action) => {
      space.requireFor(action, mutationNameOf(action));
      return { [mutationNameOf(action)]: actionField(types, action) };
    }),
  );
  return [...writes, ...actions];
}

const rootType = (name: string, parts: Fields[]) =>
  new GraphQLObjectType({ name, fields: Object.fromEntries(parts.flatMap((part) => Object.entries(part))) });

export function buildSchema(core: Core): GraphQLSchema {
  const byEntity = new Map<EntityInfo, EntityTypes>();
  const { entities } = core.registry;
  const actions = entities.flatMap((entity) => actionsOf(core, entity));
  for (const [entity, names] of nameTypes(entities, actions))
    byEntity.set(entity, new EntityTypes(entity, names, (other) => byEntity.get(other) as EntityTypes));
  const all = [...byEntity.values()];
  const generated = new GraphQLSchema({
    query: rootType('Query', [...gatherQueries(all), additionFields]),
    mutation: all.length > 0 ? rootType('Mutation', gatherMutations(core, all)) : undefined,
    subscription: rootType('Subscription', [...gather(all, subscriptionFields), { _changes: changesField }]),
    // The app's own types may use these, even where no model does.
    types: [SCALARS.decimal, SCALARS.date, SCALARS.time],
  });
  const schema = core.options.schema ? extend(core, generated, core.options.schema) : generated;
  assertValidSchema(schema);
  return schema;
}
