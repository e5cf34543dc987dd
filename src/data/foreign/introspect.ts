import {
  buildClientSchema,
  getIntrospectionQuery,
  type GraphQLSchema,
  type IntrospectionQuery,
} from 'graphql';
import type { Graphql } from '../transport/createGraphql.js';

export async function introspect(graphql: Graphql): Promise<GraphQLSchema> {
  return buildClientSchema(await graphql<IntrospectionQuery>(getIntrospectionQuery()), { assumeValid: true });
}
