import type { GraphQLNamedType, GraphQLObjectType, GraphQLScalarType, GraphQLSchema } from 'graphql';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { upperFirst } from '../../../src/model/naming.js';
import type { ActionInfo } from '../../../src/model/parseActions.js';
import { Namespace } from './Namespace.js';
import { bigintScalar } from './scalars.js';

const OWN_TYPES =
  'Query Mutation Subscription String Int Float Boolean ID Decimal Date Time DateTime Json PageInfo NumberObject BooleanObject IdObject IntIdObject WhereExpressionGraph HasConditionType OrderByGraph ComparisonGraph StringComparison ConnectorGraph';

/** What the schema calls those types of an entity that no client has to name. */
export interface TypeNames {
  row: string;
  edge: string;
  connection: string;
  /** Of the fields whose keys GraphQL can all take as names. The others are strings. */
  enums: Map<FieldInfo, string>;
  bigint: GraphQLScalarType;
}

const isEnumValue = (key: string) => /^(?!__|(true|false|null)$)[_A-Za-z]\w*$/.test(key);

const isEnum = ({ type, options = {} }: FieldInfo) =>
  type.hasOptions && Object.keys(options).every(isEnumValue);

export const mutationNameOf = ({ name, entity }: ActionInfo): string => name + upperFirst(entity.name);

/**
 * Clients write the names of input types, so those are fixed. Where other names clash, an entity's own type comes
 * before a connection or an edge, those before an enum, and all before the scalar `BigInt`.
 */
export function nameTypes(
  entities: readonly EntityInfo[],
  actions: readonly ActionInfo[],
): Map<EntityInfo, TypeNames> {
  const space = new Namespace(OWN_TYPES.split(' '));
  for (const entity of entities) {
    space.require(entity, `${entity.name}Input`);
    if (entity.isUser) space.require(entity, `${entity.name}CreateInput`);
  }
  // The name of an input's class is no use to a client, whose bundler may have shortened it.
  const inputs = new Map<EntityInfo, string>();
  for (const action of actions) {
    if (!action.input) continue;
    const stem = upperFirst(mutationNameOf(action));
    space.requireFor(action, `${stem}Input`);
    if (!inputs.has(action.input)) inputs.set(action.input, stem);
  }
  const enums = [...entities, ...inputs.keys()].flatMap(({ fields }) => fields.filter(isEnum));
  const rows = space.share(entities, ({ name }) => name, 'Record');
  const connections = space.share(entities, ({ name }) => `${name}Connection`, 'Type');
  const edges = space.share(entities, ({ name }) => `${name}Edge`, 'Type');
  const enumNames = space.share(
    enums,
    ({ entity, name }) => (inputs.get(entity) ?? entity.name) + upperFirst(name),
    'Enum',
  );
  const [bigintName = ''] = space.share(['BigInt'], String, 'Scalar').values();
  const bigint = bigintScalar(bigintName);
  return new Map(
    entities.map((entity) => [
      entity,
      {
        row: rows.get(entity),
        connection: connections.get(entity),
        edge: edges.get(entity),
        enums: enumNames,
        bigint,
      } as TypeNames,
    ]),
  );
}

/** The entity whose rows a type describes. */
export const entityOfType = (type: GraphQLNamedType) => type.extensions.entity as EntityInfo | undefined;

const rowTypes = new WeakMap<GraphQLSchema, Map<EntityInfo | undefined, GraphQLNamedType>>();

/** The type of an entity's rows, with the fields that the app has added to it. */
export function rowTypeOf(schema: GraphQLSchema, entity: EntityInfo): GraphQLObjectType {
  let types = rowTypes.get(schema);
  if (!types) {
    types = new Map(Object.values(schema.getTypeMap()).map((type) => [entityOfType(type), type]));
    rowTypes.set(schema, types);
  }
  return types.get(entity) as GraphQLObjectType;
}
