import {
  getNamedType,
  getNullableType,
  isObjectType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { lowerFirst, upperFirst } from '../model/naming.js';

export interface ProtocolEntity {
  name: string;
  plural: string;
  type: GraphQLObjectType;
}

/** The entities of a schema in the protocol: each has a list, a count and a field for one row. */
export function findEntities(schema: GraphQLSchema): ProtocolEntity[] {
  const queries = schema.getQueryType()?.getFields() ?? {};
  return Object.values(queries).flatMap((list): ProtocolEntity | [] => {
    const type = getNamedType(list.type);
    const plural = [upperFirst(list.name), list.name].find((name) => queries[`count${name}Conditional`]);
    if (!plural || !isObjectType(type) || !type.getFields().id) return [];
    // Some C#Bot versions add to the name of the type, so the field for one row has the last word.
    const single = Object.values(queries).find(
      (field) => getNullableType(field.type) === type && field.args.some(({ name }) => name === 'id'),
    );
    const isOwnName = !single || queries[lowerFirst(type.name)] !== undefined;
    return { name: isOwnName ? type.name : upperFirst(single.name), plural, type };
  });
}
