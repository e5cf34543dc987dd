import { assertValidSchema, GraphQLObjectType, GraphQLSchema } from 'graphql';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Core } from '../Core.js';
import { additionFields } from './additionFields.js';
import { EntityTypes, type Field } from './EntityTypes.js';
import { extend } from './extend.js';
import { mutationFields } from './mutationFields.js';
import { queryFields } from './queryFields.js';
import { SCALARS } from './scalars.js';
import { changesField, subscriptionFields } from './subscriptionFields.js';

const OWN_TYPES =
  'Query Mutation Subscription String Int Float Boolean ID Decimal Date Time DateTime Json PageInfo NumberObject BooleanObject IdObject IntIdObject WhereExpressionGraph HasConditionType OrderByGraph ComparisonGraph StringComparison ConnectorGraph';

/** Notes which entity gives each name, and refuses a second one. */
function claim(
  owners: Map<string, EntityInfo | undefined>,
  entity: EntityInfo,
  names: readonly string[],
): void {
  for (const name of names) {
    if (owners.has(name)) {
      const other = owners.get(name)?.modelClass.name ?? 'the protocol';
      throw new TypeError(
        `${entity.modelClass.name} and ${other} both give the schema the name "${name}". Rename the entity, its plural or the field.`,
      );
    }
    owners.set(name, entity);
  }
}

export function buildSchema(core: Core): GraphQLSchema {
  const all = new Map<EntityInfo, EntityTypes>();
  const typeOwners = new Map<string, EntityInfo | undefined>(
    OWN_TYPES.split(' ').map((name) => [name, undefined]),
  );
  for (const entity of core.registry.entities) {
    const types = new EntityTypes(entity, (other) => all.get(other) as EntityTypes);
    claim(typeOwners, entity, types.names);
    all.set(entity, types);
  }
  const root = (
    name: string,
    fieldsOf: (types: EntityTypes) => Record<string, Field>,
    additions: Record<string, Field> = {},
  ) => {
    const owners = new Map<string, EntityInfo>();
    const fields: Record<string, Field> = {};
    for (const types of all.values()) {
      const own = fieldsOf(types);
      claim(owners, types.entity, Object.keys(own));
      Object.assign(fields, own);
    }
    return new GraphQLObjectType({ name, fields: { ...fields, ...additions } });
  };
  const generated = new GraphQLSchema({
    query: root('Query', queryFields, additionFields),
    mutation: all.size > 0 ? root('Mutation', mutationFields) : undefined,
    subscription: root('Subscription', subscriptionFields, { _changes: changesField }),
    // The app's own types may use these, even where no model does.
    types: [SCALARS.decimal, SCALARS.date, SCALARS.time],
  });
  const schema = core.options.schema ? extend(core, generated, core.options.schema) : generated;
  assertValidSchema(schema);
  return schema;
}
