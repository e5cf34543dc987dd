import {
  getNamedType,
  getNullableType,
  isObjectType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { lowerFirst, upperFirst } from '../model/naming.js';
import { tagsOf } from './tagsOf.js';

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
    const counted = [upperFirst(list.name), list.name].find((name) => queries[`count${name}Conditional`]);
    if (!counted || !isObjectType(type) || !type.getFields().id) return [];
    // The schema spells a plural in both ways, so its first letter follows the entity's name.
    const plural = /^[a-z]/.test(type.name) ? list.name : counted;
    const tagged = queries._session && tagsOf(type.description).tags.get('entity');
    if (tagged) return { name: tagged, plural, type };
    // Some C#Bot versions add to the name of the type, so the field for one row has the last word.
    const single = Object.values(queries).find(
      (field) => getNullableType(field.type) === type && field.args.some(({ name }) => name === 'id'),
    );
    const isOwnName =
      !single || queries._session !== undefined || queries[lowerFirst(type.name)] !== undefined;
    return { name: isOwnName ? type.name : upperFirst(single.name), plural, type };
  });
}
