import {
  extendSchema,
  isObjectType,
  parse,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { Values } from '../../../src/model/Backend.js';
import type { Core } from '../Core.js';
import type { Resolver, SchemaExtension } from '../options.js';
import { HIDDEN, plainRow, readableFields } from '../service/Plan.js';
import { requestContext, type Context } from './Context.js';
import { entityOfType, rowTypeOf } from './typeNames.js';

function adapt(type: GraphQLObjectType, resolver: Resolver<unknown>): GraphQLFieldResolver<unknown, Context> {
  const entity = entityOfType(type);
  const plan = entity && { fields: readableFields(entity), relations: [] };
  return (source, args: object, { scope, hooks }, info) => {
    if (type.name === 'Mutation') {
      // One mutation field is one transaction, whoever wrote it.
      return scope.atomically(undefined, (inside) =>
        inside.hosting(async () => resolver(source, args, requestContext(inside, hooks.signal), info)),
      );
    }
    const parent = plan && HIDDEN in (source as object) ? plainRow(plan, source as Values) : source;
    return resolver(parent, args, requestContext(scope, hooks.signal), info);
  };
}

/** Adds the app's own types and resolvers. */
export function extend(
  core: Core,
  generated: GraphQLSchema,
  { typeDefs, resolvers = {} }: SchemaExtension<unknown>,
): GraphQLSchema {
  const schema = typeDefs?.trim() ? extendSchema(generated, parse(typeDefs)) : generated;
  for (const [typeName, byField] of Object.entries(resolvers)) {
    const type = schema.getType(typeName);
    const namesake = core.registry.find(typeName);
    const rowType = namesake && rowTypeOf(schema, namesake);
    const hint = rowType && rowType !== type ? ` The type of the entity ${typeName} is ${rowType.name}.` : '';
    if (!isObjectType(type))
      throw new TypeError(`schema.resolvers.${typeName} does not name an object type.${hint}`);
    // Other types are shared between servers, or are what the generated resolvers build on.
    const isOpen =
      !generated.getType(typeName) ||
      entityOfType(type) !== undefined ||
      ['Query', 'Mutation'].includes(typeName);
    if (!isOpen)
      throw new TypeError(
        `schema.resolvers.${typeName} cannot be changed; extend Query, Mutation or an entity.${hint}`,
      );
    for (const [name, resolver] of Object.entries(byField)) {
      const field = type.getFields()[name];
      if (!field)
        throw new TypeError(
          `schema.resolvers.${typeName}.${name} does not name a field. Add it in schema.typeDefs.`,
        );
      field.resolve = adapt(type, resolver);
      field.extensions = { isCustom: true };
    }
  }
  for (const root of [schema.getQueryType(), schema.getMutationType()]) {
    const idle = Object.values(root?.getFields() ?? {}).find((field) => !field.resolve);
    if (idle)
      throw new TypeError(
        `${root?.name}.${idle.name} is in schema.typeDefs but has no resolver in schema.resolvers.`,
      );
  }
  return schema;
}
