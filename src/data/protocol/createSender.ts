import type { WriteOptions } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { dataOf, type Graphql, type GraphqlResult } from '../transport/createGraphql.js';
import type { Http } from '../transport/Http.js';

/** Sends a mutation with its files. They go past a host's link, which may not know how to send them. */
export function createSender(http: Http, graphql: Graphql, needsMultipart?: (entity: EntityInfo) => boolean) {
  return async function send<Data>(
    entity: EntityInfo,
    text: string,
    variables: object,
    files: Map<string, File>,
    onProgress?: WriteOptions['onProgress'],
  ): Promise<Data> {
    if (files.size === 0 && !needsMultipart?.(entity)) return graphql<Data>(text, variables);
    const body = new FormData();
    body.set('query', text);
    body.set('variables', JSON.stringify(variables));
    body.set('operationName', /^mutation (\w+)/.exec(text)?.[1] ?? '');
    for (const [id, file] of files) body.set(id, file, file.name);
    return dataOf<Data>(await http.json<GraphqlResult>('/graphql', { body, onProgress }));
  };
}
