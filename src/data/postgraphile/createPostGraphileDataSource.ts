import type { ApolloClient } from '@apollo/client';
import type { GraphQLSchema } from 'graphql';
import type { DataSource } from '../DataSource.js';
import { introspect } from '../foreign/introspect.js';
import { once } from '../foreign/once.js';
import { RelatedWriter } from '../foreign/RelatedWriter.js';
import { withFormulas } from '../foreign/withFormulas.js';
import { createGraphql } from '../transport/createGraphql.js';
import { Http, type HttpOptions } from '../transport/Http.js';
import { createReader } from './createReader.js';
import { createWriter } from './createWriter.js';
import { Mappings } from './Mapping.js';
import { readTables } from './readTables.js';

export interface PostGraphileOptions extends Pick<HttpOptions, 'headers'> {
  /** The GraphQL endpoint. Default: `/graphql`. */
  url?: string | undefined;
  /** A host's Apollo client. Requests go down its link, and its cache is left alone. */
  client?: ApolloClient | undefined;
  /** The server's schema, with its descriptions. Default: asked for once, by introspection. */
  schema?: GraphQLSchema | undefined;
}

/**
 * The data source for PostGraphile 4 with its connection-filter plugin. `entity-admin generate` writes its models.
 *
 * @example
 * const dataSource = createPostGraphileDataSource({ url: '/graphql', headers: { Authorization: `Bearer ${jwt}` } });
 * <EntityAdmin models={models} dataSource={dataSource} />
 */
export function createPostGraphileDataSource(options: PostGraphileOptions = {}): DataSource {
  const http = new Http(options.url ?? '/graphql', options);
  const graphql = createGraphql(http, '', options.client);
  const prepare = once(async () => {
    const mappings = new Mappings(readTables(options.schema ?? (await introspect(graphql))));
    const reader = createReader(graphql, mappings);
    const plain = { ...reader, ...createWriter(graphql, mappings, reader.count) };
    return { mappings, backend: withFormulas(new RelatedWriter(plain)) };
  });
  const load = () => http.unlessReset(prepare);
  return {
    list: async (entity, query) => (await load()).backend.list(entity, query),
    count: async (entity, query) => (await load()).backend.count(entity, query),
    create: async (entity, rows, how) => (await load()).backend.create(entity, rows, how),
    update: async (entity, rows, how) => (await load()).backend.update(entity, rows, how),
    delete: async (entity, ids) => (await load()).backend.delete(entity, ids),
    async session() {
      const { mappings } = await load();
      return {
        user: undefined,
        absentFields: (entity) => (mappings.has(entity) ? mappings.of(entity).absentFields : []),
        unfilterableFields: (entity) => (mappings.has(entity) ? mappings.of(entity).unfilterableFields : []),
      };
    },
    reset: () => http.reset(),
  };
}
